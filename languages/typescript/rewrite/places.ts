// A place is something that can be read and assigned: a variable, a property, an element or a private field.
// This file writes the code that reads or writes a place through the runtime's memory.

import type { AnyNode, Identifier, MemberExpression } from "acorn";
import { STATELESS_GLOBALS } from "../runtime/builtins.ts";
import type { SiteFacts } from "../runtime/site.ts";
import { enclosing, isFunction, keyOf, nodeOf, parentOf } from "../syntax.ts";
import type { Marker } from "./marker.ts";
import type { Variable } from "./scopes.ts";

export interface Place {
  /** What must be worked out first, and only once: the object and the key. */
  setup: string[];
  /** Whether no other function can change or see the place, so that it needs no mark. */
  isLocal?: boolean;
  get(): string;
  set(value: string): string;
}

export function placeOf(marker: Marker, node: AnyNode): Place {
  if (node.type === "Identifier") return variablePlace(marker, node);
  const member = node as MemberExpression;
  if (member.object.type === "Super") {
    const key = member.computed ? marker.value(member.property) : `"${keyOf(member.property)}"`;
    const noted = (isWrite: boolean): string => `__m.inherited(${marker.site(member)}, this, ${key}, ${isWrite})`;
    const get = (): string => (marker.context.isInTwin ? `__u(${noted(false)})` : `super[${noted(false)}]`);
    return { setup: [], get, set: (value) => `(super[${noted(true)}] = ${value})` };
  }
  // After `console.count = 1` there is state where the hash does not look. It does look at a built-in such as `Math`.
  const isSeen = !marker.hasOldMarks && isBuiltIn(member.object);
  if (marker.scopes.isConstant(member.object) && !isSeen) marker.outside ??= marker.sites.make(member.start);
  const object = marker.temporary();
  const setup = [`${object} = ${marker.value(member.object)}`];
  const key = member.computed ? marker.temporary() : undefined;
  if (key) setup.push(`${key} = ${marker.value(member.property)}`);
  return { ...fieldOf(marker, member, object, key), setup };
}

function isBuiltIn(node: AnyNode): boolean {
  if (node.type === "MemberExpression") return isBuiltIn(node.object);
  return node.type === "Identifier" && STATELESS_GLOBALS.includes(node.name);
}

function variablePlace(marker: Marker, node: Identifier): Place {
  const { name } = node;
  const variable = marker.scopes.variableOf(node);
  // `typeof` is the one use of a global that does not need it to exist.
  const parent = parentOf(node);
  const isInTypeof = parent?.type === "UnaryExpression" && parent.operator === "typeof";
  const isGlobal = marker.scopes.reachesOutside(node) && !isInTypeof;
  if (variable ? !marker.scopes.isShared(variable) : !isGlobal)
    return { setup: [], isLocal: true, get: () => name, set: (value) => `(${name} = ${value})` };
  const site = marker.site(node, node, {
    variable: variable ? marker.declared.of(variable) : marker.declarationOf(name, node),
  });
  const scope = variable && !isUsedInParameters(variable) ? marker.tokensOf([variable]) : [];
  return {
    setup: [],
    get: () => marker.op(node, `__m.read(${site}, () => ${name}, ${scope})`),
    set: (value) => marker.op(node, `__m.write(${site}, ${value}, (__v) => ${name} = __v, ${scope})`),
  };
}

/** Code for the value in a declaration. If another process may use the variable before it has that, a mark comes first. */
export function withFirstWrite(marker: Marker, name: AnyNode, value: string): string {
  const variable = name.type === "Identifier" ? marker.scopes.variableOf(name) : undefined;
  if (!variable || !marker.scopes.isUsedEarly(variable)) return value;
  const site = marker.site(name, name, { variable: marker.declared.of(variable) });
  return marker.op(name, `__m.write(${site}, (${value}), (__v) => __v, ${marker.tokensOf([variable])})`);
}

/** A scope's token is made in the function's body, and so the parameters cannot reach it. */
function isUsedInParameters({ scope, references, defs }: Variable): boolean {
  const fn = nodeOf(scope.block);
  if (defs[0]?.type !== "Parameter" || !isFunction(fn)) return false;
  return references.some(({ identifier }) => nodeOf(identifier).start < fn.body.start);
}

/** `object` is a temporary that holds the object, and `keptKey` one that holds the key. */
export function fieldOf(
  marker: Marker,
  node: MemberExpression,
  object: string,
  keptKey?: string,
): Place & { site: string; key: string } {
  const { property, computed } = node;
  const facts: SiteFacts =
    property.type === "PrivateIdentifier"
      ? { variable: marker.declarationOf(property.name, property) }
      : { isComputed: computed };
  const site = marker.site(property, computed ? node.object : node, facts);
  if (property.type !== "PrivateIdentifier") {
    const key = keptKey ?? (computed ? marker.value(property) : `"${keyOf(property)}"`);
    const get = (): string => marker.op(property, `__m.get(${site}, ${object}, ${key})`);
    return {
      setup: [],
      site,
      key,
      get,
      set: (value) => marker.op(property, `__m.set(${site}, ${object}, ${key}, ${value})`),
    };
  }
  const field = `${object}.#${property.name}`;
  const get = (): string =>
    isPrivateMethod(node, property.name)
      ? `__m.closure(${site}, ${field})`
      : marker.op(property, `__m.readPrivate(${site}, ${object}, () => ${field})`);
  const set = (value: string): string =>
    marker.op(property, `__m.writePrivate(${site}, ${object}, ${value}, (__v) => ${field} = __v)`);
  return { setup: [], site, key: "", get, set };
}

/** The runtime cannot find a class's private methods by itself, so it is told of each when that is used. */
function isPrivateMethod(node: AnyNode, name: string): boolean {
  const classBody = enclosing(node, (each) => each.type === "ClassBody");
  if (!classBody) return false;
  const member = classBody.body.find(
    (each) => "key" in each && each.key.type === "PrivateIdentifier" && each.key.name === name,
  );
  return member ? member.type === "MethodDefinition" && member.kind === "method" : isPrivateMethod(classBody, name);
}
