// The first release of the page translated some programs otherwise than esbuild, and so put their marks elsewhere.
// Its recordings must still replay call for call. For them, this file has its way with enums.

import { keyOf, nodeOf, parentOf } from "../syntax.ts";
import type { Draft } from "./draft.ts";
import { assignAtOnce, findDeclarations, literalOf } from "./enums.ts";

/** Each enum that uses nothing from outside itself is run, and all its members count as constants. */
export function inlineEnumsAsFirstPage(draft: Draft): void {
  for (const declaration of findDeclarations(draft)) {
    const { name, fill } = declaration;
    assignAtOnce(draft, declaration);
    const scope = draft.scopes.acquire(fill as never);
    if (!scope || scope.through.length > 0) continue;
    const values = Object.create(null);
    new Function(name, draft.code.slice(fill.body.start, fill.body.end))(values);
    for (const { identifier } of scope.upper?.set.get(name)?.references ?? []) {
      const use = parentOf(nodeOf(identifier));
      if (use?.type !== "MemberExpression" || use.object !== identifier) continue;
      const isNamed = !use.computed || (use.property.type === "Literal" && typeof use.property.value === "string");
      const value = isNamed ? values[keyOf(use.property)] : undefined;
      if (value !== undefined) draft.replace(use, literalOf(value));
    }
  }
}
