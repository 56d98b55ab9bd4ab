// Lets a host stop an endless loop, even if it cannot break into running code, as the page cannot. Each loop and
// each function gets a call of `__g()`, which throws when the time is up.

import type { AnyNode } from "acorn";
import { parseCode, walk } from "../syntax.ts";
import { Editor, finish, type Rewritten } from "./origins.ts";

export function withGuards({ code, originOf }: Rewritten): Rewritten {
  const editor = new Editor(code);
  function guard(statement: AnyNode): void {
    if (statement.type !== "BlockStatement") editor.wrap(statement, ["{__g();", "}"]);
    else editor.wrap({ start: statement.start + 1, end: statement.end }, ["__g();", ""]);
  }
  const guardBody = ({ body }: { body: AnyNode }): void => guard(body);
  /** Where the user's last call so far starts. The calls that the rewriter has added begin with `__`, and lead to no recursion. */
  let lastCall = -1;
  function noteCall({ start }: AnyNode): void {
    if (!code.startsWith("__", start)) lastCall = Math.max(lastCall, start);
  }

  walk(parseCode(code), {
    WhileStatement: guardBody,
    DoWhileStatement: guardBody,
    ForStatement: guardBody,
    ForInStatement: guardBody,
    ForOfStatement: guardBody,
    CallExpression: noteCall,
    NewExpression: noteCall,
    TaggedTemplateExpression: noteCall,
    FunctionDeclaration: guardBody,
    FunctionExpression: guardBody,
    ArrowFunctionExpression({ body }) {
      if (body.type === "BlockStatement") guard(body);
      else if (lastCall >= body.start) editor.wrap(body, ["(__g(), ", ")"]);
    },
    // These two would otherwise catch what `__g` throws, or run on after it.
    CatchClause: guardBody,
    TryStatement: ({ finalizer }) => finalizer && guard(finalizer),
  });
  const guarded = finish(editor.toString());
  return { code: guarded.code, originOf: (offset) => originOf(guarded.originOf(offset)) };
}
