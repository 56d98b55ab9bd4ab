// A module while the page's translator edits it: its syntax tree, its variables, and its text in a magic-string.

import type { Identifier, Program } from "acorn";
import { analyze, type Reference, type ScopeManager } from "eslint-scope";
import MagicString from "magic-string";
import type { Translation } from "../../host.ts";
import { calledWithoutThis } from "../esbuild.ts";
import { isShorthand, parentOf, parseCode, type Span } from "../syntax.ts";

export class Draft {
  readonly text: MagicString;
  readonly tree: Program;
  readonly scopes: ScopeManager;
  /** The new names of variables at the top of the file, by their old ones. */
  readonly renamed = new Map<string, string>();
  private readonly replacements: (Span & { text: string })[] = [];
  private readonly references = new Map<unknown, Reference>();

  /** `code` is JavaScript, and has the same lines as `source`, from which sucrase has made it. */
  constructor(
    readonly code: string,
    readonly source: string,
    readonly isTypeScript: boolean,
  ) {
    this.text = new MagicString(code);
    // The rewriter expects every semicolon to be there, and a comment should not show in a trace.
    this.tree = parseCode(code, {
      sourceType: "module",
      ranges: true,
      onInsertedSemicolon: (offset) => this.text.appendLeft(offset, ";"),
      onComment: (_isBlock, _text, start, end) => this.text.update(start, end, " "),
    });
    this.scopes = analyze(this.tree as never, { ecmaVersion: 2022, sourceType: "module", optimistic: true });
    for (const { references } of this.scopes.scopes)
      for (const each of references) this.references.set(each.identifier, each);
  }

  referenceOf(node: Identifier): Reference | undefined {
    return this.references.get(node);
  }

  /** This overrides every edit inside the span, earlier or later. */
  replace({ start, end }: Span, text: string): void {
    this.replacements.push({ start, end, text });
  }

  /** Puts another name, or a member such as `a.b`, in place of a name. */
  replaceName(node: Identifier, text: string): void {
    const parent = parentOf(node);
    const isMember = /[.[]/.test(text);
    const isCalled = parent?.type === "CallExpression" && parent.callee === node;
    const whole = isMember && isCalled ? calledWithoutThis(text) : isShorthand(node) ? `${node.name}: ${text}` : text;
    this.text.update(node.start, node.end, whole, { storeName: !isMember });
  }

  finish(): Translation {
    // magic-string cannot edit inside a part that it has replaced, so the short ones go first.
    this.replacements.sort((a, b) => a.end - a.start - (b.end - b.start));
    for (const { start, end, text } of this.replacements) this.text.remove(start, end).update(start, end, text);
    const map = this.text.generateMap();
    // The helpers above the code count as line 1, as esbuild's do. "AAAA" is how a source map says that.
    map.mappings = map.mappings.replace(/^;+/, (lines) => "AAAA;".repeat(lines.length));
    return { code: this.text.toString(), map: map.toString() };
  }
}
