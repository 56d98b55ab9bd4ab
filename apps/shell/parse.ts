export interface CommandLine {
  words: string[];
  /** What follows `>`. */
  target?: string;
}

const ESCAPES: Record<string, string> = { a: "\x07", b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v", "\\": "\\" };

/** Splits a line into words, which may be quoted. Returns the reason if it cannot. */
export function parseLine(line: string): CommandLine | string {
  const words: string[] = [];
  const targets: string[] = [];
  let into = words;
  // A quote counts only at the start of a word, so that "don't" needs no care.
  for (const [token, double, single] of line.matchAll(/"([^"]*)"|'([^']*)'|>|[^\s>]+/g)) {
    const quoted = double ?? single;
    if (quoted === undefined && /^["']/.test(token)) return `the quote before ${token.slice(1, 20)} is never closed`;
    if (token === ">" && into === words) into = targets;
    else into.push(quoted ?? token);
  }
  if (into === targets && targets.length !== 1) return "> must be followed by one device, such as 3 or bbl1";
  return { words, target: targets[0] };
}

/** `\f`, `\n`, `\x0e` and the like, as in C. With them, `echo` can send BBL its commands. */
export function expandEscapes(text: string): string {
  return text.replace(/\\x([\da-f]{2})|\\(.)/gi, (whole, hex?: string, letter?: string) =>
    hex ? String.fromCharCode(Number.parseInt(hex, 16)) : (ESCAPES[letter ?? ""] ?? whole),
  );
}
