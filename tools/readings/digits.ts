// What the points and commas among a number's digits mean.

export type Mark = "." | ",";

/** These can only set thousands apart. */
const GAPS = /['’_ \u00a0\u202f\u2009]/g;
const SIMPLE = /^(?:\d+[.,]?\d*|[.,]\d+)$/;
const GAPPED = /^\d{1,3}(?:['’_ \u00a0\u202f\u2009]\d{3})+(?:[.,]\d+)?$/;
const GROUPED = /^[1-9]\d{0,2}(?:(?:,\d{3})+(?:\.\d+)?|(?:\.\d{3})+(?:,\d+)?)$/;
const ADDRESS = /^\d+(?:\.\d+){3}$/;

/** Dates and versions are not. */
export function isNumber(digits: string): boolean {
  return SIMPLE.test(digits) || GAPPED.test(digits) || (GROUPED.test(digits) && !ADDRESS.test(digits));
}

/** One mark before three digits, as in `1,250`, may be either kind. */
export function isAmbiguous(digits: string): boolean {
  return /^[1-9]\d{0,2}[.,]\d{3}$/.test(digits);
}

/** The decimal mark that these digits prove their writer to use. */
export function markShownBy(digits: string): Mark | undefined {
  const marks = (digits.match(/[.,]/g) ?? []) as Mark[];
  const last = marks.at(-1);
  if (isAmbiguous(digits)) return undefined;
  return marks.length > 1 && marks[0] === last ? (last === "." ? "," : ".") : last;
}

/** As JavaScript writes them. `mark` counts only if the digits do not tell. */
export function withPoint(digits: string, mark: Mark): string {
  const decimal = markShownBy(digits) ?? mark;
  return digits.replace(GAPS, "").replace(/[.,]/g, (each) => (each === decimal ? "." : ""));
}
