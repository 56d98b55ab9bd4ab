// Cutting a line at a separator, with quotes as a spreadsheet writes them.

/** A separator inside double quotes is text, and so is a doubled quote. A space stands for any run of blanks. */
export function splitFields(line: string, separator: string): string[] {
  const isSpace = separator === " ";
  const text = isSpace ? line.trim() : line;
  if (!text.includes('"')) return isSpace ? text.split(/\s+/) : text.split(separator).map((field) => field.trim());
  const fields = [""];
  let isQuoted = false;
  for (const [token] of text.matchAll(/"+|\s+|[^"\s;,|]+|./gsu)) {
    const last = fields.length - 1;
    const field = fields[last] as string;
    if (token.startsWith('"') && (isQuoted || field.trim() === "")) {
      const inside: number = token.length - (isQuoted ? 0 : 1);
      fields[last] = field + '"'.repeat(inside >> 1);
      isQuoted = inside % 2 === 0;
    } else if (isQuoted) fields[last] = field + token;
    else if (isSpace && token.trim() === "") fields.push("");
    else
      for (const [index, part] of token.split(separator).entries())
        index ? fields.push(part) : fields.splice(last, 1, field + part);
  }
  return fields.map((field) => field.trim());
}

/** Whether a cell has opened a quote that the line does not close. */
export function endsInQuotes(line: string): boolean {
  return line.split('"').length % 2 === 0 && /(?:^|[,;\t]) *"(?:[^"]|"")*$/.test(line);
}

/** Takes off what a program prints around its data: brackets, and Python's form for bytes. */
export function unwrapped(line: string): string {
  const inside = /^b(['"])(.*?)(?:\\[rn])*\1$/.exec(line.trim())?.[2]?.replaceAll("\\t", "\t") ?? line;
  const [, ...bodies] = /^\s*(?:\((.*)\)|\[([^\]]*|\[.*\])\]|\{(.*)\}|<(.*)>)\s*[,;]?\s*$/.exec(inside) ?? [];
  return tidied(bodies.find(Boolean) ?? inside);
}

/** Takes out R's `[1]`, a tab after a label, and the brackets around a balance's last digit. */
function tidied(text: string): string {
  const plain = text
    .replace(/^\[1\] /, "")
    .replace(/(?<=[:=])\t+(?=[-+]?\d)/g, " ")
    .replace(/(?<=\.\d{1,9})\[(\d)\]/, "$1");
  // After a label, two numbers side by side are one.
  return plain.replace(/(?<=\p{L}\s?[:=]\s{0,9})[-+−]?\d[\d ]*[,.]?\d*(?: \D|$)/gu, withGroups);
}

/** Turns the spaces in a number such as `1 234,5` into no-break spaces, so that it is not split. */
export function withGroups(text: string): string {
  return text.replace(/^\s*[-+−]?[1-9]\d{0,2}(?: \d{3})+(?=[.,]\d|\s*$| \D)/, (digits) =>
    digits.replace(/(?<=\d) /g, "\u00a0"),
  );
}
