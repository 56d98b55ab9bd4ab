// Looking at a value that a program has given us, which may be anything.

export function isWhole(value: unknown, min = 0, max = Number.MAX_SAFE_INTEGER): value is number {
  return typeof value === "number" && Number.isInteger(value) && value >= min && value <= max;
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

export function showError(error: unknown): string {
  return error instanceof Error ? `${error.name}: ${error.message}` : `threw ${show(error, 200)}`;
}
