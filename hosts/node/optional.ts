// The two packages with native code. xinuwin installs and runs without them.

import { createRequire } from "node:module";
import type { SerialPort } from "serialport";
import { UsageError } from "../../tools/errors.ts";
import { causeOf } from "./errors.ts";

const HANGUP_MS = 250;

export function requireOptional<Module>(name: string, purpose: string): Module {
  try {
    return createRequire(import.meta.url)(name);
  } catch (error) {
    const why = Object(error).code === "MODULE_NOT_FOUND" ? "is not installed" : "does not load here";
    throw new UsageError(`${purpose} needs the optional package ${name}, which ${why}: npm install ${name}`);
  }
}

export interface PortSettings {
  baudRate: number;
  dataBits?: 5 | 6 | 7 | 8;
  parity?: "none" | "even" | "odd";
  stopBits?: 1 | 2;
}

export function openPort(path: string, settings: PortSettings): Promise<SerialPort> {
  const { SerialPort } = requireOptional<typeof import("serialport")>("serialport", "a serial port");
  return new Promise((resolve, reject) => {
    const port: SerialPort = new SerialPort({ path, ...settings }, (error) => {
      if (!error) return resolve(closedAtHangup(port));
      const cause = causeOf(error)
        .replace(/^Error:? /, "")
        .replace(/,? cannot open .*/i, "");
      reject(new UsageError(`cannot open the serial port ${path}: ${cause}`));
    });
  });
}

/** If a line hangs up between two reads, serialport retries for ever. Any other request fails, so we make one. */
function closedAtHangup(port: SerialPort): SerialPort {
  const check = (): void => {
    if (port.isOpen) port.drain((error) => (error ? port.close(() => {}) : setTimeout(check, HANGUP_MS).unref()));
  };
  check();
  return port;
}
