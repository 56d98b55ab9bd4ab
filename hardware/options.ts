// Checking the options of a chip.

import { isWhole, show } from "../kernel/validate.ts";

/** For each option, its default and its range. */
export type Ranges<Options> = { [Name in keyof Options]-?: readonly [usual: number, min: number, max: number] };

/** The options with their defaults filled in, or what is wrong with them. `others` are checked by the caller. */
export function withDefaults<Options>(
  given: unknown,
  ranges: Ranges<Options>,
  others: string[] = [],
): Required<Options> | string {
  const names = [...Object.keys(ranges), ...others];
  if (typeof given !== "object" || given === null) return `options must be an object, not ${show(given)}`;
  const unknown = Object.keys(given).find((name) => !names.includes(name));
  if (unknown !== undefined) return `there is no option ${show(unknown)}; they are ${names.join(", ")}`;
  const options: Record<string, number> = {};
  for (const [name, [usual, min, max]] of Object.entries<readonly [number, number, number]>(ranges)) {
    const value = Object(given)[name] ?? usual;
    if (!isWhole(value, min, max)) return `${name} must be a whole number from ${min} to ${max}, not ${show(value)}`;
    options[name] = value;
  }
  return options as Required<Options>;
}
