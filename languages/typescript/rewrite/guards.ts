// For a host that cannot break into a loop from outside: the code itself asks, as `__g()`, whether its time is up.

import type { AnyNode } from "acorn";
import { childrenOf, copy, finish, parseCode, type Rewritten } from "./text.ts";

const LOOP = /^(While|DoWhile|For|ForIn|ForOf)Statement$/;

/** What may be entered without end; and what would otherwise catch the host's answer, or run on after it. */
function guardedPartsOf(node: AnyNode): AnyNode[] {
  const { body, finalizer } = Object(node);
  if (LOOP.test(node.type) || node.type === "CatchClause") return [body];
  if (node.type.includes("Function")) return body.type === "BlockStatement" ? [body] : [];
  return finalizer ? [finalizer] : [];
}

export function withGuards({ code, originOf }: Rewritten): Rewritten {
  const additions: [offset: number, text: string][] = [];
  /** The loader's own calls begin with `__`, and lead to no recursion. */
  const hasCall = (node: AnyNode): boolean =>
    (/^(Call|New|TaggedTemplate)Expression$/.test(node.type) && !code.startsWith("__", node.start)) ||
    childrenOf(node).some(hasCall);
  function visit(node: AnyNode): void {
    if (node.type === "ArrowFunctionExpression" && node.expression && hasCall(node.body))
      additions.push([node.body.start, "(__g(), "], [node.body.end, ")"]);
    for (const { type, start, end } of guardedPartsOf(node)) {
      if (type === "BlockStatement") additions.push([start + 1, "__g();"]);
      else additions.push([start, "{__g();"], [end, "}"]);
    }
    for (const child of childrenOf(node)) visit(child);
  }
  visit(parseCode(code));

  let [text, done] = ["", 0];
  for (const [offset, addition] of additions.sort(([a], [b]) => a - b)) {
    text += copy(code, done, offset) + addition;
    done = offset;
  }
  const guarded = finish(text + copy(code, done, code.length));
  return { code: guarded.code, originOf: (offset) => originOf(guarded.originOf(offset)) };
}
