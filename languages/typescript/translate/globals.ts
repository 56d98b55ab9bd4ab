// Changes globals such as `console` and `Math.random` for what the loader has in their place.

import type { AnyNode, Identifier } from "acorn";
import type { Draft } from "./draft.ts";

export function replaceGlobals(draft: Draft, replacements: Record<string, string>, path: string): void {
  for (const { identifier } of draft.scopes.globalScope?.through ?? []) {
    const first = identifier as Identifier;
    if (Object.hasOwn(replacements, first.name)) draft.replaceName(first, replacements[first.name] as string);
    let [node, name]: [AnyNode, string] = [first, first.name];
    for (let member = draft.parents.get(node); member?.type === "MemberExpression"; member = draft.parents.get(node)) {
      if (member.object !== node || member.computed) break;
      [node, name] = [member, `${name}.${Object(member.property).name}`];
      if (Object.hasOwn(replacements, name)) draft.replace(node, replacements[name] as string);
    }
  }
  for (const node of draft.parents.keys()) {
    const isMeta = node.type === "MetaProperty" && node.meta.name === "import";
    if (isMeta) draft.replace(node, `({ url: ${JSON.stringify(`file:///${path}`)} })`);
  }
}
