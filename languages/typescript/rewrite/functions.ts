// Rewrites functions and classes. The runtime is told of each one and of the variables that it has captured, for the
// state hash. A plain function cannot yield, and so cannot stop at a mark. Therefore its code moves into a generator,
// which we call its twin. A caller that has marks runs the twin with `yield*`; any other runs it to its end at once.

import type { AnyNode, ClassBody, ClassExpression, Pattern, Property } from "acorn";
import { type AnyFunction, isFunction, keyOf, parentOf, targetOf } from "../syntax.ts";
import { declareAll } from "./assignments.ts";
import { type Marker, newContext } from "./marker.ts";
import { type Lexical, lexicalsOf } from "./scopes.ts";
import { insideOf, keepPattern, prologueOf } from "./statements.ts";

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
  if (node.type === "ClassExpression") return named(node, marker.keep(node));
  if (node.type === "PropertyDefinition")
    return marker.keep(node, (child) => (child === node.value ? marker.apart(child) : marker.rewrite(child)));
  if (node.type === "StaticBlock") {
    return marker.within(newContext(node, false), () => {
      const inside = node.body.map((each) => marker.rewrite(each)).join("\n");
      return `static { __m.atomically(() => {${prologueOf(marker, node, node.body)}${inside}}); }`;
    });
  }
  if (!isFunction(node)) return undefined;
  const text = hasTwin(node) ? withTwin(marker, node) : inPlace(marker, node);
  // The runtime is told of a declared function by its block, and of a method by its object or its class.
  if (node.type === "FunctionDeclaration" || kindOf(node)) return text;
  return `__m.closure(${marker.site(node)}, ${named(node, text)}, () => [${capturesOf(marker, node)}])`;
}

/** `const f = () => {}` gives the function the name `f`. It must keep that name though it is now inside a call. */
function named(node: AnyFunction | ClassExpression, text: string): string {
  const target = node.id ? undefined : targetOf(node);
  if (target?.type !== "Identifier" && target?.type !== "PrivateIdentifier") return text;
  const name = JSON.stringify(target.type === "PrivateIdentifier" ? `#${target.name}` : target.name);
  return `({ [${name}]: ${text} })[${name}]`;
}

/** For a method or a property's value: "constructor", "set" and so on. */
function kindOf(node: AnyFunction): string | undefined {
  const parent = parentOf(node);
  const isMember = parent?.type === "Property" || parent?.type === "MethodDefinition";
  return isMember && parent.value === node ? parent.kind : undefined;
}

/** Code that uses any of these would mean something else in another function, and so cannot move into a twin. */
const UNMOVABLE: Lexical[] = ["new.target", "super()", "eval"];

function hasTwin(node: AnyFunction): boolean {
  if (node.generator || node.async || kindOf(node) === "constructor") return false;
  const uses = lexicalsOf(node);
  return !UNMOVABLE.some((each) => uses.has(each)) && !(isArrow(node) && uses.has("arguments"));
}

/** A generator gets its marks where it stands. Any other function that has no twin runs as one step. */
function inPlace(marker: Marker, node: AnyFunction): string {
  const canYield = node.generator && !node.async;
  const keepParam = (param: AnyNode): string => keepPattern(marker, param);
  const params = node.params.map(keepParam);
  const notes = node.params.flatMap((param, index) => unpackingOf(marker, node, param, index));
  // A generator's parameters are unpacked when it is made, and its body may start much later. So one more parameter notes that.
  const isEarly = canYield && notes.length > 0 && node.params.at(-1)?.type !== "RestElement";
  if (isEarly) params.push(`...{ [(${notes.splice(0)}, "length")]: ${marker.name("p")} }`);
  const keyword =
    marker.code.startsWith("(", node.start) || isArrow(node)
      ? ""
      : `function${node.generator ? "*" : ""} ${node.id?.name ?? ""}`;
  const head = `${node.async && (keyword || isArrow(node)) ? "async " : ""}${keyword}(${params})${isArrow(node) ? " => " : ""}`;
  const body = bodyOf(marker, node, canYield, isArrow(node) && marker.context.isInTwin);
  return `${head}{${canYield ? "" : "__m.wantsTwin = false;"}${notes.join(";")};${body}}`;
}

/** Code that reports what the engine reads when it unpacks a parameter such as `{ state }`. */
function unpackingOf(marker: Marker, fn: AnyFunction, param: Pattern, index: number): string[] {
  const pattern = param.type === "AssignmentPattern" ? param.left : param;
  if (isSimple(pattern)) return [];
  // Here the arguments are not at hand, or a default that may be shared takes the place of one.
  const isOutOfSight =
    isArrow(fn) || (param.type === "AssignmentPattern" && !/^(Object|Array)Expression$/.test(param.right.type));
  if (isOutOfSight) return [`__m.noteUnmarked(${marker.site(param)})`];
  const isFlat = (part: AnyNode): part is Property =>
    part.type === "Property" &&
    !part.computed &&
    isName(part.value.type === "AssignmentPattern" ? part.value.left : part.value);
  const parts: AnyNode[] = pattern.type === "ObjectPattern" ? pattern.properties : [pattern];
  const keys = parts.every(isFlat) ? JSON.stringify(parts.map(({ key }) => keyOf(key))) : "void 0";
  return [
    `__m.unpacked(${marker.site(param)}, ${pattern.type === "RestElement" ? "[...arguments]" : `arguments[${index}]`}, ${keys})`,
  ];
}

const isName = (node: AnyNode): boolean => node.type === "Identifier";

function withTwin(marker: Marker, node: AnyFunction): string {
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
  const isSetter = kindOf(node) === "set";
  const outer = params.slice(0, optional < 0 || isSetter ? undefined : optional).map((_, index) => `__a${index}`);
  const needsSuper = uses.has("super") && !(isArrow(node) && marker.context.isInTwin);
  const first = needsSuper ? "const __u = (key) => super[key];" : "";
  // A later call must be able to give the twin all that it needs.
  const isReusable = !uses.has("super") && !(isArrow(node) && uses.has("this"));
  if (isArrow(node)) {
    const all = [...outer, "...__r"];
    return `(${all}) => {${first} return __m.plain(${twin}, ${uses.has("this") ? "this" : "void 0"}, [${all}], ${isReusable}); }`;
  }
  const keyword = marker.code.startsWith("function", node.start) ? `function ${node.id?.name ?? ""}` : "";
  return `${keyword}(${outer}) {${first} return __m.plain(${twin}, this, arguments, ${isReusable}); }`;
}

/** If the parameters have patterns or defaults, the body unpacks them, and `given` has the names of the raw arguments. */
function bodyOf(marker: Marker, node: AnyFunction, canYield: boolean, isInTwin: boolean, given: string[] = []): string {
  const { body, params } = node;
  const held = [...marker.peek(marker.scopes.capturedBy(node)), ...(lexicalsOf(node).has("this") ? ["this"] : [])];
  return marker.within(newContext(node, canYield, isInTwin, held), () => {
    held.push(...given);
    const unpacking = given.map((name, index) => {
      const param = params[index] as Pattern;
      const begin = marker.root(param, () => name, true);
      return `var ${declareAll(marker, param.type === "RestElement" ? param.argument : param, begin, "")};`;
    });
    held.length -= given.length;
    const isBlock = body.type === "BlockStatement";
    const inside = isBlock ? insideOf(marker, body) : `return ${marker.root(body, () => marker.value(body))};`;
    const prologue = prologueOf(marker, node, isBlock ? body.body : []);
    return `${canYield ? "const __f = __m.enter();" : ""}${prologue}${unpacking.join("")}${inside}`;
  });
}

function classBody(marker: Marker, node: ClassBody): string {
  const fields = node.body.flatMap((each) =>
    each.type === "PropertyDefinition" && each.key.type === "PrivateIdentifier" ? [each] : [],
  );
  const valuesOf = (isStatic: boolean, owner: string): string[] =>
    fields.filter((each) => each.static === isStatic).map(({ key }) => `__m.peek(() => ${owner}.#${keyOf(key)})`);
  const captured = [...capturesOf(marker, node), ...valuesOf(true, "this")];
  const members = marker.keepSpan({ start: node.start + 1, end: node.end }, node.body);
  return `{ static { __m.class(${marker.site(node)}, this, () => [${captured}], (__i) => [${valuesOf(false, "__i")}]); } ${members}`;
}
