// Finds the names of the properties that a file may assign. A method with such a name may be replaced while another
// process is about to call it, so fetching it gets a mark. runtime/methods.ts notices what this search cannot foresee.

import type { AnyNode, MemberExpression } from "acorn";
import type { SiteFacts } from "../runtime/site.ts";
import { forEachNode, isName, keyOf, lastNameOf, parentOf } from "../syntax.ts";
import type { Scopes } from "./scopes.ts";

/** With these a program can get hold of a prototype, and so change any method. */
const PROTOTYPE_NAMES = new Set(["prototype", "__proto__", "getPrototypeOf", "setPrototypeOf"]);

export function assignedNames(statements: AnyNode[], scopes: Scopes): SiteFacts["assigns"] {
  const names = new Set<string>();
  let usesPrototypes = false;
  function visit(node: AnyNode): void {
    if (node.type === "MemberExpression") {
      const name = nameOf(node);
      usesPrototypes ||= PROTOTYPE_NAMES.has(name) || (name === "create" && isName(node.object, "Object"));
      if (isAssigned(node)) names.add(name);
    } else if (node.type === "Property") {
      usesPrototypes ||= keyOf(node.key) === "__proto__";
      if (isCopied(node) || exportsSharedVariable(node.value, scopes)) names.add(keyOf(node.key));
    } else if (node.type === "CallExpression" && /^(define|delete)Property$/.test(lastNameOf(node.callee))) {
      names.add(keyOf(node.arguments[1] ?? node));
    }
  }
  for (const statement of statements) forEachNode(statement, visit);
  return usesPrototypes ? "any" : names;
}

/** The `b` of `a.b` or `a["b"]`. It is empty if only the run can tell. */
export function nameOf({ computed, property }: MemberExpression): string {
  return computed && property.type !== "Literal" ? "" : keyOf(property);
}

export function isAssigned(node: MemberExpression): boolean {
  const parent = parentOf(node);
  if (parent?.type === "UnaryExpression") return parent.operator === "delete";
  if (parent?.type === "AssignmentExpression") return parent.left === node;
  return parent?.type === "UpdateExpression" || parent?.type === "ArrayPattern";
}

/** Whether the property is in a literal that is given to `Object.assign`. */
function isCopied(property: AnyNode): boolean {
  const call = parentOf(parentOf(property) as AnyNode);
  return call?.type === "CallExpression" && lastNameOf(call.callee) === "assign";
}

/** The translator writes an export as `name: () => variable`. */
function exportsSharedVariable(value: AnyNode, scopes: Scopes): boolean {
  const isGetter = value.type === "ArrowFunctionExpression" && value.body.type === "Identifier";
  const variable = isGetter && scopes.variableOf(value.body as never);
  return Boolean(variable && variable.scope === scopes.top && scopes.isShared(variable));
}
