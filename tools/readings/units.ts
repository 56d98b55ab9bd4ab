// Units, as far as the display needs them: to tell a unit from a word, and to compare a millivolt with a volt.

/** Each is a power of ten. */
const PREFIXES: Record<string, number> = {
  p: -12,
  n: -9,
  µ: -6,
  μ: -6,
  u: -6,
  m: -3,
  c: -2,
  d: -1,
  h: 2,
  k: 3,
  K: 3,
  M: 6,
  G: 9,
};

const words = (text: string): Set<string> => new Set(text.split(/\s+/));

const PREFIXED =
  words(`V VDC VAC Vdc Vac Vpp Vrms A ADC AAC Adc Aac W Wh Ah VA Ω Ohm ohm Ohms ohms Hz F g m s L l Pa bar N Nm J
  mol K lx lm B bps Sv eV cal`);
/** Alone, these letters are more often names. */
const ONLY_PREFIXED = words("H T S M");
const OTHERS =
  words(`C k M ppm PPM ppb rpm RPM lux Lux dB dBm dBA psi PSI oz ozt lb lbs ct pcs in ft min sec h mph cpm CPM bpm BPM
  pH deg degC degF rad NTU mmHg inHg atm gn dwt RH`);

/** Splits a unit into its prefix's power of ten and the rest. `km/h` gives 3 and `m/h`; `k` alone gives 3 and "". */
function partsOf(unit: string): [power: number, base: string] {
  const [prefix = "", rest = ""] = [unit.slice(0, 1), unit.slice(1)];
  const [head = ""] = rest.split("/");
  const isPrefixed = PREFIXED.has(head) || ONLY_PREFIXED.has(head) || unit === "k" || unit === "M";
  const power = isPrefixed && !PREFIXED.has(unit) ? PREFIXES[prefix] : undefined;
  const base = power === undefined ? unit : rest;
  return [power ?? 0, base.replace(/^ohms?$/i, "Ω")];
}

export function isUnit(word: string): boolean {
  const [head = ""] = word.split("/");
  const bare = head.replace(/[23²³]$/, "");
  return /^(?:[°º%‰℃℉]|['*][CF]$)/.test(word) || PREFIXED.has(bare) || OTHERS.has(bare) || partsOf(bare)[0] !== 0;
}

/** Changes only the exponent, so that 990 mV is exactly 0.99 V. Returns nothing if the units differ by more than a prefix. */
export function convert(value: number, from: string, to: string): number | undefined {
  if (from === to) return value;
  const [[fromPower, fromBase], [toPower, toBase]] = [partsOf(from), partsOf(to)];
  // A balance leaves its unit out until it has settled.
  if (fromBase !== toBase) return from === "" || to === "" ? value : undefined;
  const [digits, exponent] = value.toExponential().split("e");
  return Number(`${digits}e${Number(exponent) + fromPower - toPower}`);
}
