// A module that is being edited. No edit moves a line.

import { type AnyNode, type Identifier, type Program, parse } from "acorn";
import { analyze, type ScopeManager } from "eslint-scope";
import { childrenOf } from "../rewrite/text.ts";

export interface Span {
  start: number;
  end: number;
}

export class Draft {
  readonly program: Program;
  readonly scopes: ScopeManager;
  /** Of every node but the program. */
  readonly parents = new Map<AnyNode, AnyNode>();
  private readonly edits: (Span & { text: string })[] = [];

  /** It starts as tidy as esbuild would print it: with every semicolon, no comment, and `yield*` in one piece. */
  constructor(readonly code: string) {
    this.program = parse(code, {
      ecmaVersion: "latest",
      sourceType: "module",
      ranges: true,
      locations: true,
      onInsertedSemicolon: (offset) => this.insert(offset, ";"),
      onComment: (_isBlock, _text, start, end) => this.replace({ start, end }, " "),
    });
    this.scopes = analyze(this.program as never, { ecmaVersion: 2022, sourceType: "module", optimistic: true });
    const adopt = (node: AnyNode): void => {
      if (node.type === "YieldExpression" && node.delegate)
        this.replace({ start: node.start, end: code.indexOf("*", node.start) + 1 }, "yield* ");
      for (const child of childrenOf(node)) {
        this.parents.set(child, node);
        adopt(child);
      }
    };
    adopt(this.program);
  }

  insert(offset: number, text: string): void {
    this.replace({ start: offset, end: offset }, text);
  }

  /** An edit inside another is dropped. */
  replace({ start, end }: Span, text: string): void {
    this.edits.push({ start, end, text: text + this.code.slice(start, end).replace(/[^\n]/g, "") });
  }

  /** Puts an expression in place of a name, also in `{ name }`. A call of it gets no `this`, as before. */
  replaceName(node: Identifier, text: string): void {
    const { type, callee, shorthand } = Object(this.parents.get(node));
    const isCalled = type === "CallExpression" && callee === node;
    this.replace(node, isCalled ? `(0, ${text})` : shorthand ? `${node.name}: ${text}` : text);
  }

  toString(): string {
    const isInsertion = ({ start, end }: Span): number => Number(start === end);
    const edits = this.edits.toSorted((a, b) => a.start - b.start || isInsertion(b) - isInsertion(a) || b.end - a.end);
    let [result, done] = ["", 0];
    for (const { start, end, text } of edits) {
      if (start < done) continue;
      result += this.code.slice(done, start) + text;
      done = end;
    }
    return result + this.code.slice(done);
  }
}
