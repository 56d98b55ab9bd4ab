// Syntax errors. Two of them are really mistakes about processes, and get advice in place of the compiler's words.

import { UsageError } from "../../diagnosis/errors.ts";
import type { BadSyntax } from "../host.ts";

/** Each compiler words its errors differently, but all point at the same word. `rest` is the code from there on. */
export function kindOfMistakeAt(rest: string): BadSyntax["kind"] {
  if (/^yield\b/.test(rest)) return "misplaced yield";
  return /^await\b\s*[^\s=;,)]/.test(rest) ? "misplaced await" : "other";
}

export function syntaxError(where: string, { kind, problem }: Pick<BadSyntax, "kind" | "problem">): UsageError {
  switch (kind) {
    case "misplaced await":
      return new UsageError(`${where}: await is not for kernel calls: write yield* instead`, 1);
    case "misplaced yield": {
      const cure = "write function* for function; or in place of a callback such as forEach's, use for...of";
      return new UsageError(`${where}: yield* in a function that is not a generator: ${cure}`, 1);
    }
    case "other":
      return new UsageError(`${where}: syntax error: ${problem}`);
  }
}

/** For an error that acorn or sucrase has thrown while parsing `code`. */
export function badSyntaxOf(error: unknown, code: string): BadSyntax {
  const { message, loc, pos }: Error & { loc?: { line: number; column: number }; pos?: number } = error as Error;
  return {
    kind: pos === undefined ? "other" : kindOfMistakeAt(code.slice(pos)),
    problem: message.replace(/ \(\d+:\d+\)$/, ""),
    line: loc?.line ?? 1,
    column: (loc?.column ?? 0) + 1,
  };
}
