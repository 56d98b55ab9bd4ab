// Where the bytes come from: standard input, a named pipe, or a serial port.

import { execFileSync } from "node:child_process";
import { closeSync, constants, lstatSync, openSync, readSync, rmSync, statSync } from "node:fs";
import { Socket } from "node:net";
import { resolve } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import type { SerialPort } from "serialport";
import { UsageError } from "../../../diagnosis/errors.ts";
import { attempt, causeOf } from "../errors.ts";
import { openPort, type PortSettings } from "../optional.ts";

/** Bytes; or a writer has closed and another may come; or the port has gone in mid-line, or is back. */
type SourceEvent = Buffer | "closed" | "unplugged" | "plugged";
export type Source = AsyncIterable<SourceEvent>;

const RETRY_MS = 300;

export async function* standardInput(): Source {
  try {
    yield* process.stdin;
  } catch (error) {
    throw new UsageError(`cannot read the input: ${causeOf(error)}`);
  }
}

/** Makes the pipe, unless there is one already. Only a pipe that we made is removed at the end. */
export function namedPipe(path: string): Source {
  if (process.platform === "win32")
    throw new UsageError("Windows has no named pipes of this kind; pipe into xinuwin bbl instead");
  const whole = resolve(path);
  if (!attempt(`make ${path}`, () => lstatSync(whole, { throwIfNoEntry: false }))) {
    try {
      execFileSync("mkfifo", [whole], { stdio: "pipe" });
    } catch (error) {
      throw new UsageError(
        `cannot make ${path}: ${String(Object(error).stderr ?? error)
          .trim()
          .replace(/.*: /s, "")}`,
      );
    }
    const made = lstatSync(whole);
    process.once("exit", () => {
      const now = lstatSync(whole, { throwIfNoEntry: false });
      if (now?.isFIFO() && now.ino === made.ino) rmSync(whole);
    });
  } else if (!statSync(whole, { throwIfNoEntry: false })?.isFIFO()) {
    throw new UsageError(`${path} is there already and is not a named pipe; it was left as it is`);
  }
  const open = (): number => attempt(`open ${path}`, () => openSync(whole, constants.O_RDONLY | constants.O_NONBLOCK));
  return readWriters(open(), open);
}

/** An end of file comes after each writer, and only opening the pipe again waits for the next. */
async function* readWriters(first: number, open: () => number): Source {
  for (let fd = first; ; ) {
    // While this is open, a writer that comes between two of our opens finds a reader and loses nothing.
    const spare = open();
    let isEmpty = true;
    for await (const bytes of new Socket({ fd, writable: false })) {
      isEmpty = false;
      yield bytes;
    }
    yield "closed";
    // Some systems report the end at once when there is no writer.
    if (isEmpty) await pause(50);
    fd = open();
    closeSync(spare);
    yield* leftOver(fd);
  }
}

/** What a writer left that came and went before `fd` was opened. No event would tell of its end. */
function* leftOver(fd: number): Generator<SourceEvent> {
  const bytes = Buffer.alloc(64 * 1024);
  try {
    const length = readSync(fd, bytes);
    if (length === 0) return;
    yield bytes.subarray(0, length);
    const more = Buffer.alloc(1);
    yield readSync(fd, more) === 0 ? "closed" : more;
  } catch (error) {
    if (Object(error).code !== "EAGAIN") throw error;
  }
}

/** The port must be there at the start. After that it may come and go. */
export async function serialPort(path: string, settings: PortSettings): Promise<Source> {
  const open = (): Promise<SerialPort> => openPort(path, settings);
  async function* read(first: SerialPort): Source {
    for (let port: SerialPort | undefined = first; ; ) {
      try {
        yield* port;
      } catch {
        // Unplugging ends the stream with an error, whose cause differs with the system.
      }
      if (port.isOpen) port.close(() => {});
      yield "unplugged";
      for (port = undefined; !port; )
        port = await pause(RETRY_MS)
          .then(open)
          .catch(() => undefined);
      yield "plugged";
    }
  }
  return read(await open());
}
