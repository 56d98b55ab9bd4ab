// Lets a host stop an endless loop, even if it cannot break into running code, as the page cannot. Each loop and
// each function gets a call of `__g()`, which throws when the time is up.

import type { AnyNode } from "acorn";
import { findNodeAt, simple } from "acorn-walk";
import { parseCode } from "../syntax.ts";
import { Editor, finish, type Rewritten } from "./origins.ts";

export function withGuards({ code, originOf }: Rewritten): Rewritten {
  const editor = new Editor(code);
  function guard(statement: AnyNode): void {
    if (statement.type !== "BlockStatement") editor.wrap(statement, ["{__g();", "}"]);
    else editor.wrap({ start: statement.start + 1, end: statement.end }, ["__g();", ""]);
  }
  const guardBody = ({ body }: { body: AnyNode }): void => guard(body);
  /** The calls that the rewriter has added begin with `__`, and lead to no recursion. */
  const isUsersCall = (type: string, { start }: { start: number }): boolean =>
    ["CallExpression", "NewExpression", "TaggedTemplateExpression"].includes(type) && !code.startsWith("__", start);

  simple(parseCode(code), {
    WhileStatement: guardBody,
    DoWhileStatement: guardBody,
    ForStatement: guardBody,
    ForInStatement: guardBody,
    ForOfStatement: guardBody,
    Function({ body }) {
      if (body.type === "BlockStatement") guard(body);
      else if (findNodeAt(body, undefined, undefined, isUsersCall)) editor.wrap(body, ["(__g(), ", ")"]);
    },
    // These two would otherwise catch what `__g` throws, or run on after it.
    CatchClause: guardBody,
    TryStatement: ({ finalizer }) => finalizer && guard(finalizer),
  });
  const guarded = finish(editor.toString());
  return { code: guarded.code, originOf: (offset) => originOf(guarded.originOf(offset)) };
}
