// Changes globals such as `console` and `Math.random` for the stand-ins that a program gets, as esbuild's `define` does.

import type { AnyNode, Identifier } from "acorn";
import { keyOf, parentOf, walk } from "../syntax.ts";
import type { Draft } from "./draft.ts";

export function replaceGlobals(draft: Draft, replacements: Record<string, string>, path: string): void {
  const known = new Map(Object.entries({ ...replacements, "import.meta.url": JSON.stringify(`file:///${path}`) }));

  /** `name` is what `node` is called. Looks at the longer names that begin with it, such as `Math.random`. */
  function replaceMembers(node: AnyNode, name: string): void {
    const member = parentOf(node);
    if (member?.type !== "MemberExpression" || member.object !== node) return;
    if (member.computed && member.property.type !== "Literal") return;
    const longer = `${name}.${keyOf(member.property)}`;
    const replacement = known.get(longer);
    if (replacement) draft.replace(member, replacement);
    else replaceMembers(member, longer);
  }

  for (const reference of draft.scopes.globalScope?.through ?? []) {
    const node = reference.identifier as Identifier;
    const replacement = known.get(node.name);
    if (replacement) draft.replaceName(node, replacement);
    else replaceMembers(node, node.name);
  }
  walk(draft.tree, {
    MetaProperty(node) {
      if (node.meta.name !== "import") return;
      draft.replace(node, "({})");
      replaceMembers(node, "import.meta");
    },
  });
}
