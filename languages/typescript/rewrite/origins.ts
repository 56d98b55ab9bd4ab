// Editing code without losing track of where each piece came from, so that a stack trace can lead back to the source.
// magic-string does the editing. Its own source maps are not enough, for the rewriter moves and repeats pieces as
// plain strings. So each piece starts with a tag that holds its origin, and `finish` takes the tags out.

import type { AnyNode } from "acorn";
import MagicString from "magic-string";
import { lastAtOrBefore } from "../positions.ts";
import type { Span } from "../syntax.ts";

// Halves of a surrogate pair, which no text has on their own.
const [TAG_START, TAG_END] = ["\udfff", "\udffe"];

/** A tag: the new code that follows stands for the old code at `offset`. */
export const from = (offset: number): string => `${TAG_START}=${offset}${TAG_END}`;

/** A tag: what follows is a copy of the old code from `offset` on. */
const copyFrom = (offset: number): string => `${TAG_START}+${offset}${TAG_END}`;

export const copy = (code: string, { start, end }: Span): string =>
  copyFrom(start) + code.slice(start, end) + from(end);

/** The code of `span`, with each part changed for what `rewrite` makes of it. `undefined` means no change, in and out. */
export function withParts(
  code: string,
  span: Span,
  parts: AnyNode[],
  rewrite: (part: AnyNode) => string | undefined,
): string | undefined {
  let text: MagicString | undefined;
  for (const part of parts) {
    const made = rewrite(part);
    if (made === undefined) continue;
    text ??= new MagicString(code.slice(span.start, span.end), { offset: -span.start });
    text.update(part.start, part.end, made + copyFrom(part.end));
  }
  return text && copyFrom(span.start) + text.toString() + from(span.end);
}

/** Code to put before and after a node. */
export type Wrapper = [before: string, after: string];

/** A whole file that is edited in place. Inner nodes must be edited before the nodes around them. */
export class Editor {
  private readonly text: MagicString;

  constructor(code: string) {
    this.text = new MagicString(code);
  }

  wrap({ start, end }: Span, [before, after]: Wrapper): void {
    this.text.prependRight(start, from(start) + before + copyFrom(start));
    if (after) this.text.appendLeft(end, from(end) + after + copyFrom(end));
  }

  replace({ start, end }: Span, code: string): void {
    this.text.overwrite(start, end, from(start) + code + copyFrom(end));
  }

  toString(): string {
    return copyFrom(0) + this.text.toString();
  }
}

export interface Rewritten {
  code: string;
  /** From an offset in `code` to one in the code that it was made from. */
  originOf(offset: number): number;
}

export function finish(tagged: string): Rewritten {
  // For each piece: where it starts in the new code, where it comes from, and whether it is a copy.
  const [starts, origins, areCopies]: [number[], number[], boolean[]] = [[], [], []];
  const pieces: string[] = [];
  let [length, origin, isCopy] = [0, 0, false];
  for (let index = 0; index < tagged.length; ) {
    const tag = nextTag(tagged, index);
    if (tag > index) {
      pieces.push(tagged.slice(index, tag));
      starts.push(length);
      origins.push(origin);
      areCopies.push(isCopy);
      length += tag - index;
    }
    index = tagged.indexOf(TAG_END, tag) + 1 || tagged.length;
    isCopy = tagged[tag + 1] === "+";
    origin = Number(tagged.slice(tag + 2, index - 1));
  }
  return { code: pieces.join(""), originOf: originFinder(starts, origins, areCopies) };
}

/** Where the next tag starts, or else the end. In a character such as 🏿, the same code follows a first half. */
function nextTag(tagged: string, start: number): number {
  const found = tagged.indexOf(TAG_START, start);
  if (found < 0) return tagged.length;
  return (tagged.codePointAt(found - 1) ?? 0) > 0xffff ? nextTag(tagged, found + 1) : found;
}

/** Apart from `finish`, so that the result does not keep the tagged text in memory. */
function originFinder(starts: number[], origins: number[], areCopies: boolean[]): Rewritten["originOf"] {
  return (offset) => {
    const piece = lastAtOrBefore(starts, offset);
    return (origins[piece] ?? 0) + (areCopies[piece] ? offset - (starts[piece] as number) : 0);
  };
}
