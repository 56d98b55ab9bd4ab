// Parses JavaScript with acorn, and answers simple questions about the syntax tree.

import { type AnyNode, type Function as FunctionNode, type Options, type Program, parse } from "acorn";
import { base } from "acorn-walk";

/** A part of some code, from the offset `start` up to the offset `end`. Each node is one. */
export interface Span {
  start: number;
  end: number;
}

export type AnyFunction = AnyNode & FunctionNode;

/** The key is a symbol, so that a library that walks over all of a node's fields does not climb back up the tree. */
const PARENT = Symbol("parent");
type Linked = AnyNode & { [PARENT]?: AnyNode };

/** Unless the options say otherwise, the code is the body of a function, as a CommonJS module is. */
export function parseCode(code: string, options: Partial<Options> = {}): Program {
  const tree = parse(code, { ecmaVersion: "latest", allowReturnOutsideFunction: true, ...options });
  for (const stack: AnyNode[] = [tree]; stack.length > 0; ) {
    const node = stack.pop() as AnyNode;
    // A large file is mostly a table of numbers or strings. Nothing rewrites those, so the tree can do without them.
    if (node.type === "ArrayExpression")
      node.elements = node.elements.filter((each) => each?.type !== "Literal" || each.regex);
    for (const child of childrenOf(node) as Linked[]) {
      child[PARENT] = node;
      stack.push(child);
    }
  }
  return tree;
}

export const parentOf = (node: Linked): AnyNode | undefined => node[PARENT];

/** eslint-scope hands our own nodes back, but under the types of another package. */
export const nodeOf = (node: object): AnyNode => node as AnyNode;

/** The nearest node around this one that passes the test. */
export function enclosing<Found extends AnyNode>(
  node: AnyNode,
  test: (each: AnyNode) => each is Found,
): Found | undefined {
  let each = parentOf(node);
  while (each && !test(each)) each = parentOf(each);
  return each;
}

type Walker = (node: AnyNode, state: undefined, visit: Visit) => void;
type Visit = (node: AnyNode, state: undefined, kind?: string) => void;

/** The nodes directly inside this one. Names that are no variables, such as the `b` of `a.b`, are left out. */
export function childrenOf(node: AnyNode): AnyNode[] {
  const children: AnyNode[] = [];
  // acorn-walk may hand the same node on under a wider kind first: a FunctionDeclaration as a Function, for example.
  const enter = (kind: string): void => (base as Record<string, Walker>)[kind]?.(node, undefined, visit);
  const visit: Visit = (child, _state, kind = child.type) => (child === node ? enter(kind) : children.push(child));
  enter(node.type);
  return children;
}

/**
 * Visits every node from `root` down, the children of a node before the node. acorn-walk's own walks are recursive,
 * and a chain of a thousand `else if` would overflow their stack.
 */
export function forEachNode(root: AnyNode, visit: (node: AnyNode) => void): void {
  const path = [{ node: root, waiting: childrenOf(root).reverse() }];
  for (let last = path.at(-1); last; last = path.at(-1)) {
    const node = last.waiting.pop();
    if (node) path.push({ node, waiting: childrenOf(node).reverse() });
    else {
      path.pop();
      visit(last.node);
    }
  }
}

type Visitors = { [Node in AnyNode as Node["type"]]?: (node: Node) => unknown };

/** The same, with a function for each type of node that is of interest. */
export function walk(root: AnyNode, visitors: Visitors): void {
  forEachNode(root, (node) => visitors[node.type]?.(node as never));
}

export const isFunction = (node: AnyNode): node is AnyFunction =>
  node.type === "FunctionDeclaration" || node.type === "FunctionExpression" || node.type === "ArrowFunctionExpression";

export const isName = (node: AnyNode | null | undefined, name: string): boolean =>
  node?.type === "Identifier" && node.name === name;

/** What a key or a name says, whether it is written `a`, `"a"` or `#a`. */
export function keyOf(node: AnyNode): string {
  if (node.type === "Identifier" || node.type === "PrivateIdentifier") return node.name;
  return node.type === "Literal" ? String(node.value) : "";
}

/** The last name in `f`, `a.f` or `(0, a.f)`. It is empty for any other expression. */
export function lastNameOf(node: AnyNode | null | undefined): string {
  if (node?.type === "SequenceExpression") return lastNameOf(node.expressions.at(-1));
  const last = node?.type === "MemberExpression" ? node.property : node;
  return last?.type === "Identifier" || last?.type === "PrivateIdentifier" ? last.name : "";
}

/** The variable or field that is given this node as its value, as `f` is in `const f = () => {}`. */
export function targetOf(node: AnyNode): AnyNode | undefined {
  const parent = parentOf(node);
  switch (parent?.type) {
    case "VariableDeclarator":
      return parent.init === node ? parent.id : undefined;
    case "AssignmentPattern":
      return parent.right === node ? parent.left : undefined;
    case "AssignmentExpression":
      return parent.right === node && ["=", "&&=", "||=", "??="].includes(parent.operator) ? parent.left : undefined;
    case "PropertyDefinition":
      return parent.value === node ? parent.key : undefined;
    default:
      return undefined;
  }
}

/** Whether the name is a key too, as in `{ name }` or the pattern `{ name = 1 }`. */
export function isShorthand(node: AnyNode): boolean {
  const parent = parentOf(node);
  if (parent?.type === "AssignmentPattern") return parent.left === node && isShorthand(parent);
  return parent?.type === "Property" && parent.shorthand;
}
