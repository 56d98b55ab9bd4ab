/** Thrown inside the kernel by a call that finds bad arguments. The caller sees `SYSERR`. */
export class Refusal {
  constructor(readonly reason: string) {}
}

export function refuse(reason: string): never {
  throw new Refusal(reason);
}

export function isWhole(value: unknown, min = 0, max = Number.MAX_SAFE_INTEGER): value is number {
  return typeof value === "number" && Number.isInteger(value) && value >= min && value <= max;
}

/** Refuses the call unless `value` is a whole number in the range. */
export function requireWhole(what: string, value: unknown, min = 0, max?: number): void {
  if (isWhole(value, min, max)) return;
  const range = max === undefined ? `${min} or more` : `from ${min} to ${max}`;
  refuse(`${what} must be a whole number ${range}, not ${show(value)}`);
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
