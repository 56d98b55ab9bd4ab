/** As a person rounds the digits that they see: 1.005 gives 1.01, where `toFixed` gives 1.00. Never `-0`. */
export function rounded(value: number, decimals: number): string {
  const [mantissa, exponent] = Math.abs(value).toExponential().split("e");
  const scaled = Math.round(Number(`${mantissa}e${Number(exponent) + decimals}`));
  if (!Number.isSafeInteger(scaled)) return value.toFixed(decimals);
  return (value < 0 && scaled > 0 ? "-" : "") + (scaled / 10 ** decimals).toFixed(decimals);
}
