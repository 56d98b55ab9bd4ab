// Rewrites a file for a run without marks. Each kernel call is told its site: `wait(s)` becomes
// `__xinuwin.at(__s[3], wait(s))`. A call that lacks its `yield*` is noticed only later, when the stack no longer
// shows it, and a stack trace at every call would cost ten times as much as the call.

import type { CallExpression, Program } from "acorn";
import { kernelCalls } from "../runtime/kernel-calls.ts";
import { forEachNode, lastNameOf, parentOf } from "../syntax.ts";
import { ForgottenGenerators } from "./forgotten.ts";
import { Editor } from "./origins.ts";
import { importedOnce } from "./packages.ts";
import type { Printed } from "./printed.ts";
import type { Sites } from "./sites.ts";

export function withSites(code: string, tree: Program, sites: Sites, printed: Printed | undefined): string {
  const editor = new Editor(code);
  const forgotten = new ForgottenGenerators(tree, sites, false);
  forEachNode(tree, (node) => {
    const declarator = importedOnce(node);
    if (declarator) editor.replace(node, declarator);
    const isKernelCall = node.type === "CallExpression" && mayBeKernelCall(node, code);
    const site = isKernelCall && sites.add(node.callee.end, printed?.facts.get(node));
    const [open, close] = site ? [`__xinuwin.at(${site}, `, ")"] : ["", ""];
    const [before, after] = forgotten.watcherOf(node) ?? ["", ""];
    if (before || open) editor.wrap(node, [before + open, close + after]);
  });
  return editor.toString();
}

/** The call has a kernel call's name, or it stands where one would: the program may have renamed the function. */
function mayBeKernelCall(call: CallExpression, code: string): boolean {
  const { callee } = call;
  const around = parentOf(call)?.type;
  if (around === "YieldExpression" || around === "ExpressionStatement") return true;
  // The engine quotes the object of `a().b` in its messages, and an optional chain must stay in one piece.
  if (around === "MemberExpression" || !Object.hasOwn(kernelCalls, lastNameOf(callee))) return false;
  return around !== "CallExpression" || !code.slice(callee.start, callee.end).includes("?.");
}
