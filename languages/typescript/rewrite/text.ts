// Putting code together from pieces of other code. Each piece carries a tag that says where it came from,
// so that a line in a stack trace can be traced back; `finish` takes the tags out.

import { type AnyNode, type Program, parse } from "acorn";

// Halves of a surrogate pair, which no text has on their own.
const TAG = /\udfff(\d+),(\d+)\udffe/g;

export interface Rewritten {
  code: string;
  /** From an offset in `code` to one in the code that it was made from. */
  originOf(offset: number): number;
}

export function parseCode(code: string): Program {
  return parse(code, { ecmaVersion: "latest", ranges: true, allowReturnOutsideFunction: true });
}

/** Says that what follows stands for the code at `offset`, of which so many characters are copied. */
export const from = (offset: number, length = 0): string => `\udfff${offset},${length}\udffe`;

export const copy = (code: string, start: number, end: number): string =>
  start < end ? from(start, end - start) + code.slice(start, end) : "";

export function childrenOf(node: AnyNode): AnyNode[] {
  const children: AnyNode[] = Object.values(node)
    .flat()
    .filter((value) => typeof value?.type === "string" && typeof value.start === "number");
  return children.sort((a, b) => a.start - b.start || b.end - a.end);
}

/** The code of `span`, with each of `parts` changed for what `rewrite` makes of it. */
export function splice(
  code: string,
  span: { start: number; end: number },
  parts: AnyNode[],
  rewrite: (part: AnyNode) => string,
): string {
  let text = "";
  let done = span.start;
  for (const part of parts) {
    // The key and the value of `{ count }` are in one place.
    if (part.start < done) continue;
    text += copy(code, done, part.start) + rewrite(part);
    done = part.end;
  }
  return text + copy(code, done, span.end);
}

export function finish(tagged: string): Rewritten {
  const pieces: { at: number; offset: number; length: number }[] = [];
  let removed = 0;
  const code = tagged.replace(TAG, (tag: string, offset: string, length: string, index: number) => {
    pieces.push({ at: index - removed, offset: Number(offset), length: Number(length) });
    removed += tag.length;
    return "";
  });
  function originOf(wanted: number): number {
    const piece = pieces.findLast(({ at }) => at <= wanted);
    return piece ? piece.offset + Math.min(wanted - piece.at, piece.length) : 0;
  }
  return { code, originOf };
}
