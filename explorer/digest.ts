// A quick fingerprint, for telling whether two runs made the same calls.

const mix = (hash: number, value: number): number => Math.imul(hash ^ value, 0x01000193) ^ (hash >>> 15);

/** Takes in text and numbers, and lists of them. Looking inside an object could run the program's code. */
export function digest(start: number, value: unknown, depth = 2): number {
  let hash = start;
  if (typeof value === "string")
    for (let index = 0; index < value.length; index++) hash = mix(hash, value.charCodeAt(index));
  else if (typeof value === "number") hash = Number.isInteger(value) ? mix(hash, value) : digest(hash, String(value));
  else if (typeof value === "boolean") hash = mix(hash, Number(value));
  else if (depth > 0 && (Array.isArray(value) || value instanceof Uint8Array))
    for (const item of value) hash = digest(hash, item, depth - 1);
  return hash;
}
