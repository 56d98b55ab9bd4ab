// Finding the number in a reading such as `21.5`, `21,5 °C` or `T=-3e2`.

const DIGITS = String.raw`[-+−]?(?:\d(?:[\d.,]*\d)?\.?|[.,]\d+)(?:[eE][-+]?\d+)?`;
const BARE = new RegExp(`^${DIGITS}$`);
/** What most sources send. It needs no taking apart. */
const PLAIN = /^-?\d{1,20}(\.\d{1,20})?$/;
/** A name, the number, and a unit that may hold a digit itself, as `cm3` does. */
const READING = new RegExp(
  String.raw`^(\D*?|[^:=]*[\p{L})][^:=]*[:=]\s*)(${DIGITS})(\s*[^\d\s.,:;/-][^\d]*\d?|)$`,
  "u",
);
/** Longer than any number, and short enough for the patterns to be quick. */
const MAX_LENGTH = 100;

/** The digits as JavaScript writes them. A lone comma is a decimal comma; where both marks occur, the last is decimal. */
function withPoint(digits: string): string {
  const marks = digits.match(/[.,]/g) ?? [];
  const isGrouped = /^\D?\d{1,3}([.,]\d{3})+([.,]\d*)?$/.test(digits);
  if (marks.length > 1 && !isGrouped) return digits;
  const decimal = marks.length > 1 && marks[0] === marks.at(-1) ? undefined : marks.at(-1);
  return digits.replace(/[.,]/g, (mark) => (mark === decimal ? "." : "")).replace("−", "-");
}

export function isNumber(text: string): boolean {
  return text.length <= MAX_LENGTH && BARE.test(text) && Number.isFinite(Number(withPoint(text)));
}

/** A bare number with a decimal point, and anything else as it is. */
export function normalised(text: string): string {
  return text.includes(",") && isNumber(text) ? withPoint(text) : text;
}

/** For a reading that holds one number: its value, the reading with that rounded, and the words around it. */
export function measure(text: string, decimals: number | undefined): { text: string; value?: number; words?: string } {
  if (decimals === undefined && PLAIN.test(text)) return { text, value: Number(text), words: "" };
  const [, name = "", digits, unit = ""] = (text.length <= MAX_LENGTH && READING.exec(text)) || [];
  const value = digits === undefined ? Number.NaN : Number(withPoint(digits));
  if (!Number.isFinite(value)) return { text };
  return { text: decimals === undefined ? text : name + rounded(value, decimals) + unit, value, words: name + unit };
}

/** As a person rounds the digits that they see: 1.005 gives 1.01, where `toFixed` gives 1.00. Never `-0`. */
export function rounded(value: number, decimals: number): string {
  const [mantissa, exponent] = Math.abs(value).toExponential().split("e");
  const scaled = Math.round(Number(`${mantissa}e${Number(exponent) + decimals}`));
  if (!Number.isSafeInteger(scaled)) return value.toFixed(decimals);
  return (value < 0 && scaled > 0 ? "-" : "") + (scaled / 10 ** decimals).toFixed(decimals);
}
