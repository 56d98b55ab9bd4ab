// Device-independent input and output. Each call checks its arguments, finds the device in the
// switch table, and goes on in that driver's entry, still as the same process.

import { type Call, trap } from "./call.ts";
import { CONSOLE, OK, type Status, SYSERR } from "./constants.ts";
import { type Device, enterDriver, findDevice } from "./devtab.ts";
import { format } from "./format.ts";
import type { Kernel } from "./kernel.ts";
import type { Process } from "./process.ts";
import { isWhole, refuse, reject, requireWhole, show } from "./validate.ts";

const MAX_CODE_POINT = 0x10ffff;

/** A `control` function's number. `Result` only tells the type checker what the function returns. */
export type ControlFunction<Result = number> = number & { readonly result?: Result };

/** For a job that was given a window of its own, `CONSOLE` means that window. */
function deviceFor(kernel: Kernel, caller: Process, dev: number): Device {
  const job = dev === CONSOLE ? caller.job : undefined;
  const device = findDevice(kernel.devtab, job ? job.console : dev);
  if (job && job.console !== CONSOLE && device.job !== job) refuse("this job's window has been closed");
  return device;
}

/** The characters of a string as code points; bytes stay as they are. */
export function codesOf(data: string | Uint8Array): ArrayLike<number> & Iterable<number> {
  if (typeof data !== "string") return data;
  const codes: number[] = [];
  for (let index = 0; index < data.length; index++) {
    const code = data.codePointAt(index) as number;
    if (code > 0xffff) index++;
    codes.push(code);
  }
  return codes;
}

/** Returns the device to use from now on, which for `CONSOLE` and `BBL` is a new one. */
export function open(dev: number, ...args: unknown[]): Call<number> {
  return trap("open", [dev, ...args], (kernel, caller) => {
    const device = findDevice(kernel.devtab, dev);
    if (!device.driver.open) return dev;
    const finish = (result: unknown): unknown => {
      const opened = kernel.devtab.get(result as number);
      if (opened && opened !== device) opened.job = caller.job;
      return result ?? dev;
    };
    return enterDriver(kernel, caller, device, "open", args, { finish });
  });
}

export function close(dev: number): Call<Status> {
  return trap("close", [dev], (kernel, caller) => {
    const device = findDevice(kernel.devtab, dev);
    if (!device.driver.close) return OK;
    const finish = (result: unknown): unknown => {
      if (dev < kernel.devtab.fixed) device.job = undefined;
      return result ?? OK;
    };
    return enterDriver(kernel, caller, device, "close", [], { finish });
  });
}

/** Waits for one character and returns its code. */
export function getc(dev: number): Call<number> {
  return trap("getc", [dev], (kernel, caller) => {
    const device = deviceFor(kernel, caller, dev);
    return enterDriver(kernel, caller, device, "getc", [], { instead: device.driver.read && getcByRead });
  });
}

/** Writes one character, given as a code or a string. */
export function putc(dev: number, ch: number | string): Call<Status> {
  return trap("putc", [dev, ch], (kernel, caller) => {
    const device = deviceFor(kernel, caller, dev);
    const codes = typeof ch === "string" ? codesOf(ch) : [ch];
    if (codes.length !== 1 || !isWhole(codes[0], 0, MAX_CODE_POINT)) {
      reject(`putc takes one character or its code, not ${show(ch)}`);
    }
    return enterDriver(kernel, caller, device, "putc", [codes[0]], { instead: device.driver.write && putcByWrite });
  });
}

/** Waits for `count` characters. A count of 0 means those that are there now. */
export function read(dev: number, count: number): Call<string | typeof SYSERR> {
  return trap("read", [dev, count], (kernel, caller) => {
    const device = deviceFor(kernel, caller, dev);
    requireWhole("the count", count);
    return enterDriver(kernel, caller, device, "read", [count], { instead: device.driver.getc && readByGetc });
  });
}

function startWrite(kernel: Kernel, caller: Process, dev: number, data: string | Uint8Array): Status {
  const device = deviceFor(kernel, caller, dev);
  if (typeof data !== "string" && !(data instanceof Uint8Array)) {
    reject(`write takes a string or a Uint8Array, not ${show(data)}`);
  }
  return enterDriver(kernel, caller, device, "write", [data], { instead: device.driver.putc && writeByPutc });
}

export function write(dev: number, data: string | Uint8Array): Call<Status> {
  return trap("write", [dev, data], (kernel, caller) => startWrite(kernel, caller, dev, data));
}

export function seek(dev: number, position: number): Call<Status> {
  return trap("seek", [dev, position], (kernel, caller) => {
    const device = deviceFor(kernel, caller, dev);
    requireWhole("the position", position);
    return enterDriver(kernel, caller, device, "seek", [position]);
  });
}

/** Anything else that a device can do. */
export function control<Result = number>(
  dev: number,
  func: ControlFunction<Result>,
  ...args: unknown[]
): Call<Result | typeof SYSERR> {
  return trap("control", [dev, func, ...args], (kernel, caller) =>
    enterDriver(kernel, caller, deviceFor(kernel, caller, dev), "control", [func, ...args]),
  );
}

export function fprintf(dev: number, template: string, ...args: unknown[]): Call<Status> {
  return trap("fprintf", [dev, template, ...args], (kernel, caller) =>
    startWrite(kernel, caller, dev, format(template, args)),
  );
}

export function printf(template: string, ...args: unknown[]): Call<Status> {
  return trap("printf", [template, ...args], (kernel, caller) =>
    startWrite(kernel, caller, CONSOLE, format(template, args)),
  );
}

/** Prints on the real console at once, past every queue. It never blocks, so a handler may use it. */
export function kprintf(template: string, ...args: unknown[]): Call<Status> {
  return trap("kprintf", [template, ...args], (kernel) => {
    kernel.options.print(format(template, args));
    return OK;
  });
}

// A driver needs only one entry of each pair; these stand in for the other.

function* writeByPutc({ dev }: Device, data: string | Uint8Array): Call<Status> {
  for (const ch of codesOf(data)) if ((yield* putc(dev, ch)) === SYSERR) return SYSERR;
  return OK;
}

function* putcByWrite({ dev }: Device, ch: number): Call<Status> {
  return yield* write(dev, String.fromCodePoint(ch));
}

function* readByGetc({ dev }: Device, count: number): Call<string | typeof SYSERR> {
  let text = "";
  for (let done = 0; done < count; done++) {
    const ch = yield* getc(dev);
    if (!isWhole(ch, 0, MAX_CODE_POINT)) return done > 0 ? text : SYSERR;
    text += String.fromCodePoint(ch);
  }
  return text;
}

function* getcByRead({ dev }: Device): Call<number> {
  const text = yield* read(dev, 1);
  return typeof text === "string" ? (text.codePointAt(0) ?? SYSERR) : SYSERR;
}
