/** Thrown inside the kernel by a call that finds bad arguments. The caller sees `SYSERR`. */
export class Refusal {
  constructor(
    readonly reason: string,
    readonly isMisuse: boolean,
  ) {}
}

/** For a failure that a right program may meet, such as a window that has been closed. */
export function refuse(reason: string): never {
  throw new Refusal(reason, false);
}

/** For a call that could never be right. The caller sees the same, and the user gets a note. */
export function reject(reason: string): never {
  throw new Refusal(reason, true);
}

/** Ids are given out from `first` and never reused, so one below `next` was right once. */
export function refuseId(reason: string, id: unknown, first: number, next: number): never {
  return isWhole(id, first, next - 1) ? refuse(reason) : reject(reason);
}

export function isWhole(value: unknown, min = 0, max = Number.MAX_SAFE_INTEGER): value is number {
  return typeof value === "number" && Number.isInteger(value) && value >= min && value <= max;
}

/** Refuses the call unless `value` is a whole number in the range. */
export function requireWhole(what: string, value: unknown, min = 0, max?: number): void {
  if (isWhole(value, min, max)) return;
  const range = max === undefined ? `${min} or more` : `from ${min} to ${max}`;
  reject(`${what} must be a whole number ${range}, not ${show(value)}`);
}

/** Any value, short enough to quote in a reason or a trace. Runs none of the program's code. */
export function show(value: unknown, limit = 40): string {
  if (typeof value === "string") {
    return JSON.stringify(value.length > limit ? `${value.slice(0, limit)}...` : value);
  }
  if (typeof value === "function") return value.name || "a function";
  if (value instanceof Uint8Array) return `${value.length} bytes`;
  if (Array.isArray(value)) return "[...]";
  return typeof value === "object" && value !== null ? "{...}" : String(value);
}
