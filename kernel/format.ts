// The formatting of `printf`.

import { MAX_CODE_POINT } from "./constants.ts";
import { refuse } from "./reasons.ts";
import { isWhole, show } from "./validate.ts";

const MAX_WIDTH = 10_000;
const MAX_DECIMALS = 100;
const BASES: Record<string, number> = { d: 10, i: 10, u: 10, x: 16, X: 16, o: 8, b: 2 };

/** %[flags][width][.precision][l]conversion, where the width or the precision may be `*`. */
const DIRECTIVE = /%([-+ 0]*)(\*|\d+)?(?:\.(\*|\d*))?l*(.?)/gs;

/** C's `printf` formatting. Refuses the call if the template and the arguments do not agree. */
export function format(template: string, args: readonly unknown[]): string {
  if (typeof template !== "string") refuse("bad argument", `a format must be a string, not ${show(template)}`);
  let used = 0;
  const next = (): unknown =>
    used < args.length ? args[used++] : refuse("too few arguments", `too few arguments for ${show(template)}`);
  const size = (text: string, max: number): number => {
    const value = text === "*" ? next() : Number(text);
    return isWhole(value, 0, max) ? value : refuse("bad argument", `a width or precision must be from 0 to ${max}`);
  };

  return template.replace(DIRECTIVE, (whole, flags: string, widthText, precisionText, conversion: string) => {
    if (conversion === "%") return "%";
    if (!/^[diuxXobfecs]$/.test(conversion))
      refuse("bad argument", `unknown format ${show(whole)}; write %% for a per cent sign`);
    const width = size(widthText ?? "0", MAX_WIDTH);
    const maxPrecision = conversion === "s" ? MAX_WIDTH : MAX_DECIMALS;
    const precision = precisionText === undefined ? undefined : size(precisionText, maxPrecision);
    const isText = conversion === "s" || conversion === "c";
    const body = isText ? text(conversion, next(), precision) : number(conversion, next(), precision, flags);
    const padding = Math.max(0, width - [...body].length);
    if (flags.includes("-")) return body + " ".repeat(padding);
    if (flags.includes("0") && !isText) return body.replace(/^[-+ ]?/, (sign) => sign + "0".repeat(padding));
    return " ".repeat(padding) + body;
  });
}

function text(conversion: string, value: unknown, precision: number | undefined): string {
  if (conversion === "c" && typeof value !== "string") {
    return isWhole(value, 0, MAX_CODE_POINT)
      ? String.fromCodePoint(value)
      : refuse("bad argument", `%c cannot print ${show(value)}`);
  }
  let whole: string;
  try {
    whole = String(value);
  } catch {
    whole = show(value);
  }
  const limit = conversion === "c" ? 1 : precision;
  return limit === undefined ? whole : [...whole].slice(0, limit).join("");
}

function number(conversion: string, given: unknown, precision: number | undefined, flags: string): string {
  if (!["number", "bigint", "boolean"].includes(typeof given))
    refuse("bad argument", `%${conversion} cannot print ${show(given)}`);
  const base = BASES[conversion];
  let value = base ? Math.trunc(Number(given)) : Number(given);
  // The unsigned conversions show a negative number's 32 bits.
  if (value < 0 && base && !"di".includes(conversion)) value >>>= 0;
  const size = Math.abs(value);
  let digits: string;
  if (base) digits = size.toString(base).padStart(precision ?? 0, "0");
  else if (conversion === "f") digits = size.toFixed(precision ?? 6);
  else digits = size.toExponential(precision ?? 6).replace(/([-+])(\d)$/, "$10$2");
  const sign = value < 0 ? "-" : flags.includes("+") ? "+" : flags.includes(" ") ? " " : "";
  return sign + (conversion === "X" ? digits.toUpperCase() : digits);
}
