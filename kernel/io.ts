// Device-independent input and output. Each call checks its arguments, finds the device in the
// switch table, and goes on in that driver's entry, still as the same process.

import { type Call, trap } from "./call.ts";
import { CONSOLE, MAX_CODE_POINT, OK, type Status, type SYSERR } from "./constants.ts";
import { type Device, enterDriver, findDevice } from "./devtab.ts";
import { format } from "./format.ts";
import type { Kernel } from "./kernel.ts";
import type { Process } from "./process.ts";
import { refuse, requireWhole } from "./reasons.ts";
import { isWhole, show } from "./validate.ts";

/** A `control` function's number. `Result` only tells the type checker what the function returns. */
export type ControlFunction<Result = number> = number & { readonly result?: Result };

/** For a job that was given a window of its own, `CONSOLE` means that window. */
function deviceFor(kernel: Kernel, caller: Process, dev: number): Device {
  const job = dev === CONSOLE ? caller.job : undefined;
  const device = findDevice(kernel.devtab, job ? job.console : dev);
  if (job && job.console !== CONSOLE && device.job !== job) refuse("gone", "this job's window has been closed");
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

function codeOf(ch: number | string): number {
  const codes = typeof ch === "string" ? codesOf(ch) : [ch];
  if (codes.length === 1 && isWhole(codes[0], 0, MAX_CODE_POINT)) return codes[0];
  refuse("bad argument", `putc takes one character or its code, not ${show(ch)}`);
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
    return enterDriver(kernel, caller, device, "getc", []);
  });
}

/** Writes one character, given as a code or a string. */
export function putc(dev: number, ch: number | string): Call<Status> {
  return trap("putc", [dev, ch], (kernel, caller) => {
    const device = deviceFor(kernel, caller, dev);
    return enterDriver(kernel, caller, device, "putc", [codeOf(ch)]);
  });
}

/** Waits for `count` characters. A count of 0 means those that are there now. */
export function read(dev: number, count: number): Call<string | typeof SYSERR> {
  return trap("read", [dev, count], (kernel, caller) => {
    const device = deviceFor(kernel, caller, dev);
    requireWhole("the count", count);
    return enterDriver(kernel, caller, device, "read", [count]);
  });
}

function startWrite(kernel: Kernel, caller: Process, dev: number, data: string | Uint8Array): Status {
  const device = deviceFor(kernel, caller, dev);
  if (typeof data !== "string" && !(data instanceof Uint8Array)) {
    refuse("bad argument", `write takes a string or a Uint8Array, not ${show(data)}`);
  }
  return enterDriver(kernel, caller, device, "write", [data]);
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
