// Adds marks to expressions: reads, calls and literals. The new code must evaluate their parts in the same order as the old.

import type { AnyNode, CallExpression, Expression, MemberExpression, ObjectExpression, SpreadElement } from "acorn";
import { importedFunction } from "../esbuild.ts";
import { isFunction, isName, keyOf, parentOf } from "../syntax.ts";
import { rewriteAssignment, rewriteUpdate } from "./assignments.ts";
import { converted, mayBeObject, rewriteBinary } from "./conversions.ts";
import { capturesOf } from "./functions.ts";
import type { Marker } from "./marker.ts";
import { fieldOf, type Place, placeOf } from "./places.ts";

/** Returns nothing for a node that stays as it is, but for its children. */
export function rewriteExpression(marker: Marker, node: AnyNode): string | undefined {
  switch (node.type) {
    case "Identifier":
      return marker.scopes.isRead(node) ? readOf(placeOf(marker, node)) : undefined;
    case "MemberExpression":
    case "CallExpression":
      return chain(marker, node, (value) => value);
    case "ChainExpression":
      return chain(marker, node.expression, (value) => value);
    case "NewExpression": {
      const site = marker.site(node, node, { text: `new ${marker.textOf(node.callee)}` });
      return marker.op(node, `__m.construct(${site}, ${marker.value(node.callee)}, ${listOf(marker, node.arguments)})`);
    }
    case "TaggedTemplateExpression": {
      const args = (): string => `((...all) => all)${marker.keep(node.quasi)}`;
      return chain(marker, node.tag, (fn, self) =>
        marker.op(node, `__m.call(${marker.site(node, node.tag)}, ${fn}, ${self}, ${args()})`),
      );
    }
    case "TemplateLiteral":
      return marker.keep(node, (part) => (part.type === "TemplateElement" ? undefined : textOf(marker, part)));
    case "AssignmentExpression":
      return rewriteAssignment(marker, node);
    case "UpdateExpression":
      return rewriteUpdate(marker, node);
    case "UnaryExpression":
      if (node.operator === "delete") return deletion(marker, node.argument);
      if (!"+-~".includes(node.operator) || !mayBeObject(marker, node.argument)) return undefined;
      return `(${node.operator}${converted(marker, node.argument, marker.value(node.argument), "number")})`;
    case "BinaryExpression":
      if (node.operator !== "in" || node.left.type === "PrivateIdentifier") return rewriteBinary(marker, node);
      return marker.op(node, `__m.has(${marker.site(node)}, ${marker.value(node.left)}, ${marker.value(node.right)})`);
    case "SpreadElement": {
      const how = parentOf(node)?.type === "ObjectExpression" ? "copy" : "spread";
      return `...${marker.op(node, `__m.${how}(${marker.site(node.argument)}, ${marker.value(node.argument)})`)}`;
    }
    case "ArrayExpression":
      return `__m.literal(${marker.site(node)}, ${marker.keep(node)})`;
    case "ObjectExpression":
      return objectLiteral(marker, node);
    case "Property":
      if (node.shorthand) return `["${keyOf(node.key)}"]: ${marker.rewrite(node.value)}`;
      if (!node.computed) return undefined;
      return marker.keep(node, (part) =>
        part === node.key ? converted(marker, part, marker.value(part), "string") : marker.change(part),
      );
    case "YieldExpression":
      marker.context.stops++;
      if (!marker.context.canYield) return undefined;
      return node.delegate
        ? marker.op(
            node,
            `__f.into(${marker.site(node, node.argument as AnyNode, { isComputed: true })}, ${marker.value(node.argument as AnyNode)})`,
          )
        : `__f.got(${marker.keep(node)})`;
    default:
      return undefined;
  }
}

const readOf = (place: Place): string | undefined => (place.isLocal ? undefined : place.get());

/** A part of a template. */
function textOf(marker: Marker, part: AnyNode): string {
  if (marker.hasOldMarks) return marker.op(part, `__m.text(${marker.site(part)}, ${marker.value(part)})`);
  return converted(marker, part, marker.value(part), "string");
}

function listOf(marker: Marker, items: (Expression | SpreadElement)[]): string {
  return `[${items.map((item) => (item.type === "SpreadElement" ? marker.rewrite(item) : marker.value(item)))}]`;
}

/** Makes the rest of a chain, from the value so far and the object that it came from. */
type Rest = (value: string, self: string) => string;

/**
 * Rewrites a chain of members and calls, such as `a.b?.c(d)`. A `?.` that meets null skips all the rest of the chain,
 * which then has the value `missing`. So the code for the rest must go inside the test, and is passed in as `rest`.
 */
function chain(marker: Marker, node: AnyNode, rest: Rest, missing = "void 0"): string {
  if (marker.scopes.isConstant(node)) {
    const codeOf = (part: AnyNode): string => marker.code.slice(part.start, part.end);
    if (node.type !== "MemberExpression") return rest(codeOf(node), "void 0");
    // `RegExp.$1` and its like hold the last match of any process.
    const hasState = isName(node.object, "RegExp") && keyOf(node.property) !== "prototype";
    return rest(
      hasState ? `(__m.noteOutside(${marker.site(node)}), ${codeOf(node)})` : codeOf(node),
      codeOf(node.object),
    );
  }
  if (node.type === "CallExpression") return call(marker, node, rest, missing);
  if (node.type !== "MemberExpression") return rest(marker.value(node), "void 0");
  if (node.object.type === "Super") return rest(placeOf(marker, node).get(), "this");
  return withObject(marker, node, missing, (object) => rest(fieldOf(marker, node, object).get(), object));
}

function withObject(marker: Marker, node: MemberExpression, missing: string, rest: (object: string) => string): string {
  return chain(marker, node.object, (value) => keeping(marker, value, node.optional && missing, rest), missing);
}

/** Keeps a value in a temporary. If that is null and `missing` is given, the rest is skipped. */
function keeping(marker: Marker, value: string, missing: string | false, rest: (kept: string) => string): string {
  const kept = marker.temporary();
  return missing
    ? `((${kept} = ${value}) == null ? ${missing} : ${rest(kept)})`
    : `(${kept} = ${value}, ${rest(kept)})`;
}

function call(marker: Marker, node: CallExpression, rest: Rest, missing: string): string {
  const { callee } = node;
  if (callee.type === "Super" || isName(callee, "require")) return rest(marker.keep(node), "void 0");
  if (isName(callee, "eval")) return rest(evaluation(marker, node), "void 0");
  const site = marker.sites.add(callee.end, {
    text: marker.textOf(callee),
    isStatic: marker.scopes.isConstant(callee),
    ...marker.printed.facts.get(node),
  });
  function invoke(fn: string, self: string): string {
    const withFunction = (kept: string): string =>
      rest(marker.op(node, `__m.call(${site}, ${kept}, ${self}, ${listOf(marker, node.arguments)})`), "void 0");
    return node.optional ? keeping(marker, fn, missing, withFunction) : withFunction(fn);
  }
  const imported = fetchImported(marker, callee);
  if (imported) return invoke(imported, "void 0");
  if (callee.type !== "ChainExpression") return chain(marker, callee, invoke, missing);
  const self = marker.temporary();
  return invoke(
    chain(marker, callee.expression, (fn, object) => `(${self} = ${object}, ${fn})`),
    self,
  );
}

/** `eval` sees the variables around it only if it is called by that very name. Reading the name is the call's mark. */
function evaluation(marker: Marker, node: CallExpression): string {
  const args = marker.temporary();
  const setup = `${marker.value(node.callee)}, ${args} = ${listOf(marker, node.arguments)}`;
  return `(${setup}, __m.evaluate(${marker.site(node)}, () => eval${node.optional ? "?." : ""}(${args}[0])))`;
}

/** Code for the callee, if that is an imported function. Fetching one is no access, unless the program may assign it. */
function fetchImported(marker: Marker, callee: AnyNode): string | undefined {
  const { holder, name } = importedFunction(callee) ?? {};
  if (!holder) return undefined;
  const unmarked = `(${marker.code.slice(callee.start, callee.end)})`;
  if (marker.hasOldMarks) return unmarked;
  const variable = marker.scopes.variableOf(holder);
  const specifier = variable && marker.scopes.importOf(variable);
  if (!specifier) return undefined;
  if (!specifier.startsWith(".")) return unmarked;
  return marker.op(callee, `__m.imported(${marker.site(callee)}, ${holder.name}, "${name}")`);
}

function deletion(marker: Marker, argument: AnyNode): string | undefined {
  const node = argument.type === "ChainExpression" ? argument.expression : argument;
  if (node.type !== "MemberExpression" || node.object.type === "Super") return undefined;
  return withObject(marker, node, "true", (object) => {
    const { site, key } = fieldOf(marker, node, object);
    return marker.op(node, `__m.delete(${site}, ${object}, ${key})`);
  });
}

function objectLiteral(marker: Marker, node: ObjectExpression): string {
  const methods = node.properties.flatMap((each) => (each.type === "Property" && isFunction(each.value) ? [each] : []));
  const text = marker.keep(node);
  if (methods.length === 0) return `__m.literal(${marker.site(node)}, ${text})`;
  const captured = capturesOf(marker, ...methods.map(({ value }) => value));
  const keys = methods.map(({ key }) => keyOf(key));
  const areKnown = methods.every(({ computed }) => !computed);
  return `__m.methods(${marker.site(node)}, ${text}, () => [${captured}]${areKnown ? `, ${JSON.stringify(keys)}` : ""})`;
}
