// Functions and classes. Each is made known to the memory, with what it has captured. A plain function cannot
// yield, so its code moves into a generator, its twin, which marked callers run and all others run to its end.

import type { AnyNode, ClassBody, Function as FunctionNode, Pattern } from "acorn";
import { declareAll } from "./assignments.ts";
import { type Marker, newContext } from "./marker.ts";
import { lexicalsOf } from "./scopes.ts";
import { insideOf, keepPattern, prologueOf } from "./statements.ts";
import { childrenOf, splice } from "./text.ts";

type Fn = AnyNode & FunctionNode;

export const isFunction = (node: AnyNode): node is Fn => /^(Arrow)?Function(Expression|Declaration)$/.test(node.type);
const isArrow = (node: AnyNode): boolean => node.type === "ArrowFunctionExpression";
const isSimple = (param: Pattern): boolean =>
  (param.type === "RestElement" ? param.argument : param).type === "Identifier";

/** Code for the value of each variable that these functions have captured. */
export function capturesOf(marker: Marker, ...functions: AnyNode[]): string[] {
  const variables = new Set(functions.flatMap((each) => marker.scopes.capturedBy(each)));
  const hasThis = functions.some((each) => isArrow(each) && lexicalsOf(each).has("this"));
  return [...marker.peek([...variables]), ...(hasThis ? ["__m.peek(() => this)"] : [])];
}

/** Returns nothing for a node that is no function, class or part of a class. */
export function rewriteFunction(marker: Marker, node: AnyNode): string | undefined {
  if (node.type === "ClassBody") return classBody(marker, node);
  if (node.type === "ClassExpression") return named(marker, node, marker.keep(node));
  if (node.type === "PropertyDefinition")
    return marker.keep(node, (child) => (child === node.value ? marker.apart(child) : marker.rewrite(child)));
  if (node.type === "StaticBlock") {
    return marker.within(newContext(node, false), () => {
      const inside = node.body.map((each) => marker.rewrite(each)).join("\n");
      return `static {${prologueOf(marker, node, node.body)}${inside}}`;
    });
  }
  if (!isFunction(node)) return undefined;
  const text = hasTwin(marker, node) ? withTwin(marker, node) : inPlace(marker, node);
  // A declaration is made known by its block, and a method by its object or its class.
  const parent = marker.parents.get(node);
  const isMethod = (parent?.type === "Property" || parent?.type === "MethodDefinition") && parent.value === node;
  if (node.type === "FunctionDeclaration" || isMethod) return text;
  return `__m.closure(${marker.site(node)}, ${named(marker, node, text)}, () => [${capturesOf(marker, node)}])`;
}

/** `const f = () => {}` gives the function a name, which it must keep. */
function named(marker: Marker, node: AnyNode, text: string): string {
  const { type, id, left, key, init, right, value, operator = "=" } = Object(marker.parents.get(node));
  const target = id ?? left ?? (type === "PropertyDefinition" ? key : undefined);
  const isNamed =
    target?.name !== undefined && [init, right, value].includes(node) && /^(&&|\|\||\?\?)?=$/.test(operator);
  const name = JSON.stringify(target?.type === "PrivateIdentifier" ? `#${target.name}` : target?.name);
  return isNamed && !Object(node).id ? `({ [${name}]: ${text} })[${name}]` : text;
}

function hasTwin(marker: Marker, node: Fn): boolean {
  const uses = lexicalsOf(node);
  const isConstructor = Object(marker.parents.get(node)).kind === "constructor";
  const isTied = ["new.target", "super()", "eval", ...(isArrow(node) ? ["arguments"] : [])].some((each) =>
    uses.has(each),
  );
  return !(node.generator || node.async || isConstructor || isTied);
}

/** A generator gets its marks where it stands. Any other function without a twin is one step. */
function inPlace(marker: Marker, node: Fn): string {
  const canYield = node.generator && !node.async;
  const span = { start: node.start, end: node.body.start };
  const head = splice(marker.code, span, node.params, (param) => keepPattern(marker, param)).replace(
    /(?<==>\s*)\(+\s*$/,
    "",
  );
  const first = node.params.every(isSimple) || isArrow(node) ? "" : "__m.noteAll([...arguments], false);";
  return `${head}{${canYield ? "" : "__m.wantsTwin = false;"}${first}${bodyOf(marker, node, canYield, isArrow(node) && marker.context.isInTwin)}}`;
}

function withTwin(marker: Marker, node: Fn): string {
  const { params } = node;
  const uses = lexicalsOf(node);
  const areSimple = params.every(isSimple);
  const names = params.map((param) =>
    areSimple
      ? marker.code.slice(param.start, param.end)
      : (param.type === "RestElement" ? "..." : "") + marker.name("p"),
  );
  const given = areSimple ? [] : names.map((name) => name.replace("...", ""));
  const twin = `function* (${names}) {${bodyOf(marker, node, true, true, given)}}`;

  // The outer function has parameters only so that its `length` stays the same.
  const optional = params.findIndex(({ type }) => type === "AssignmentPattern" || type === "RestElement");
  const isSetter = Object(marker.parents.get(node)).kind === "set";
  const outer = params.slice(0, optional < 0 || isSetter ? undefined : optional).map((_, index) => `__a${index}`);
  const needsSuper = uses.has("super") && !(isArrow(node) && marker.context.isInTwin);
  const first = needsSuper ? "const __super = (key) => super[key];" : "";
  if (isArrow(node)) {
    const all = [...outer, "...__rest"];
    return `(${all}) => {${first} return __m.plain(${twin}, ${uses.has("this") ? "this" : "void 0"}, [${all}]); }`;
  }
  const keyword = marker.code.startsWith("function", node.start) ? `function ${node.id?.name ?? ""}` : "";
  return `${keyword}(${outer}) {${first} return __m.plain(${twin}, this, arguments); }`;
}

/** `given` has the arguments, if the parameters are to be unpacked here. */
function bodyOf(marker: Marker, node: Fn, canYield: boolean, isInTwin: boolean, given: string[] = []): string {
  const { body, params } = node;
  const held = [...marker.peek(marker.scopes.capturedBy(node)), ...(lexicalsOf(node).has("this") ? ["this"] : [])];
  return marker.within(newContext(node, canYield, isInTwin, held), () => {
    held.push(...given);
    const unpacking = given.map((name, index) => {
      const param = params[index] as Pattern;
      const begin = marker.root(param.start, () => name, true);
      return `var ${declareAll(marker, param.type === "RestElement" ? param.argument : param, begin, "")};`;
    });
    held.length -= given.length;
    const isBlock = body.type === "BlockStatement";
    const inside = isBlock ? insideOf(marker, body) : `return ${marker.root(body.start, () => marker.value(body))};`;
    const prologue = prologueOf(marker, node, isBlock ? body.body : []);
    return `${canYield ? "const __f = __m.enter();" : ""}${prologue}${unpacking.join("")}${inside}`;
  });
}

function classBody(marker: Marker, node: ClassBody): string {
  const fields = node.body.flatMap((each) =>
    each.type === "PropertyDefinition" && each.key.type === "PrivateIdentifier" ? [each] : [],
  );
  const valuesOf = (isStatic: boolean, owner: string): string[] =>
    fields.filter((each) => each.static === isStatic).map(({ key }) => `__m.peek(() => ${owner}.#${Object(key).name})`);
  const captured = [...capturesOf(marker, node), ...valuesOf(true, "this")];
  const members = splice(marker.code, { start: node.start + 1, end: node.end }, childrenOf(node), (each) =>
    marker.rewrite(each),
  );
  return `{ static { __m.class(${marker.site(node)}, this, () => [${captured}], (__o) => [${valuesOf(false, "__o")}]); } ${members}`;
}
