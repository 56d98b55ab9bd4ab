// Opening a COM port: checking its options.

import { type Call, install, invalid, Ring, SYSERR } from "../../kernel/calls.ts";
import { isWhole, show } from "../../kernel/validate.ts";
import { MAX_RING, parseSettings } from "../serial/settings.ts";
import { comDriver } from "./driver.ts";
import { TOP_BAUD, TRIGGERS } from "./registers.ts";

export interface ComOptions {
  port?: number;
  irq?: number;
  /** Of each ring. */
  size?: number;
  /** How many bytes the FIFO gathers for one interrupt: 1, 4, 8 or 14. */
  trigger?: number;
}

/** Drives a UART that has been plugged in, and returns the driver's device. `settings` are as for `SERIAL`. */
export function* openCom(settings = "115200,8N1", options: ComOptions = {}): Call<number> {
  const line = parseSettings(settings);
  if (typeof line === "string") return yield* invalid(line);
  const { port = 0x3f8, irq = 4, size = 256, trigger = 8, ...others } = Object(options) as ComOptions;
  const [unknown] = Object.keys(others);
  if (unknown !== undefined)
    return yield* invalid(`there is no option ${show(unknown)}; they are port, irq, size and trigger`);
  if (TOP_BAUD % line.baud !== 0)
    return yield* invalid(`a UART's speed must divide ${TOP_BAUD}, and ${line.baud} does not`);
  if (!isWhole(port, 0, 0xfff8)) return yield* invalid(`there is no port ${show(port)}`);
  if (!isWhole(size, 1, MAX_RING)) return yield* invalid(`size must be from 1 to ${MAX_RING}, not ${show(size)}`);
  if (!TRIGGERS.includes(trigger)) return yield* invalid(`trigger must be 1, 4, 8 or 14, not ${show(trigger)}`);
  const rings = { rx: new Ring(size), tx: new Ring(size), isem: SYSERR, osem: SYSERR, drained: SYSERR };
  return yield* install(comDriver, {
    port,
    irq,
    trigger,
    line,
    ...rings,
    isSending: false,
    isClosed: false,
    overruns: 0,
  });
}
