// Decides whether a point or a comma in a number is the decimal mark or a thousands separator.

export type Mark = "." | ",";

/** Characters that can only be thousands separators. */
const GAPS = /['’_ \u00a0\u202f\u2009]/g;
const SIMPLE = /^(?:\d+[.,]?\d*|[.,]\d+)$/;
const GAPPED = /^\d{1,3}(?:['’_ \u00a0\u202f\u2009]\d{3})+(?:[.,]\d+)?$/;
const GROUPED = /^[1-9]\d{0,2}(?:(?:,\d{3})+(?:\.\d+)?|(?:\.\d{3})+(?:,\d+)?)$/;
const ADDRESS = /^\d+(?:\.\d+){3}$/;

/** False for a date, a version or an IP address. */
export function isNumber(digits: string): boolean {
  return SIMPLE.test(digits) || GAPPED.test(digits) || (GROUPED.test(digits) && !ADDRESS.test(digits));
}

/** One mark before three digits, as in `1,250`, may be a decimal mark or a thousands separator. */
export function isAmbiguous(digits: string): boolean {
  return /^[1-9]\d{0,2}[.,]\d{3}$/.test(digits);
}

/** The source's decimal mark, if these digits prove which one it is. */
export function markShownBy(digits: string): Mark | undefined {
  const marks = (digits.match(/[.,]/g) ?? []) as Mark[];
  const last = marks.at(-1);
  if (isAmbiguous(digits)) return undefined;
  return marks.length > 1 && marks[0] === last ? (last === "." ? "," : ".") : last;
}

/** The digits as JavaScript writes them. `mark` is used only if the digits do not show the decimal mark. */
export function withPoint(digits: string, mark: Mark): string {
  const decimal = markShownBy(digits) ?? mark;
  return digits.replace(GAPS, "").replace(/[.,]/g, (each) => (each === decimal ? "." : ""));
}
