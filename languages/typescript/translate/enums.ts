// esbuild puts a member's value in place of `State.HUNGRY`. So must we, or with `--preempt` each use would be an
// access to memory here and not there, and a recording would not travel. sucrase has written an enum as
//
//   var State; (function (State) { ... })(State || (State = {}));

import type { AnyNode, CallExpression, FunctionExpression } from "acorn";
import type { Draft } from "./draft.ts";

export function inlineEnums(draft: Draft, source: string): void {
  const names = new Set(Array.from(source.matchAll(/\benum\s+([^\s{]+)/g), ([, name]) => name));
  for (const call of names.size > 0 ? draft.parents.keys() : []) {
    if (call.type !== "CallExpression" || call.callee.type !== "FunctionExpression") continue;
    const [argument] = call.arguments;
    const name = Object(call.callee.params[0]).name;
    if (argument && names.has(name) && draft.code.slice(argument.start, argument.end) === `${name} || (${name} = {})`)
      inline(draft, name, call, call.callee);
  }
}

function inline(draft: Draft, name: string, call: CallExpression, fill: FunctionExpression): void {
  // Now it is assigned only where it is declared, and so is no shared variable.
  const declared = draft.code.lastIndexOf(";", call.start);
  draft.replace({ start: declared, end: call.start }, " = ");
  draft.insert(fill.end - 1, `return ${name};`);
  draft.replace(call.arguments[0] as AnyNode, `${name} || {}`);

  const scope = draft.scopes.acquire(fill as never);
  if (!scope || scope.through.length > 0) return;
  const members = Object.create(null);
  new Function(name, draft.code.slice(fill.body.start, fill.body.end))(members);
  for (const { identifier } of scope.upper?.set.get(name)?.references ?? []) {
    const use = draft.parents.get(identifier as AnyNode);
    if (use?.type !== "MemberExpression" || use.object !== identifier) continue;
    const key = use.computed ? Object(use.property).value : Object(use.property).name;
    const value = typeof key === "string" ? members[key] : undefined;
    if (value !== undefined) draft.replace(use, `(${typeof value === "string" ? JSON.stringify(value) : value})`);
  }
}
