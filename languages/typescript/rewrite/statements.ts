// Statements. Each says where it is before it can stop, and keeps what the engine would otherwise keep out of
// sight: how far a loop has come, and why a `finally` block was entered.

import type { AnyNode, ForInStatement, ForOfStatement, Program, TryStatement, VariableDeclarator } from "acorn";
import { assignAll, declareAll } from "./assignments.ts";
import { capturesOf } from "./functions.ts";
import type { Marker } from "./marker.ts";
import { childrenOf, copy, splice } from "./text.ts";

/** What the compiler puts at the top of a file, to make a module of it. */
const SCAFFOLDING =
  /^(var __\w+ = |var \w+_exports = \{\};|module\.exports = __toCommonJS|0 && \(module\.exports|"use strict")/;

export function rewriteProgram(marker: Marker, program: Program): string {
  const { code, scopes } = marker;
  const textOf = (node: AnyNode): string => code.slice(node.start, node.end);
  const statements = program.body.filter((each) => !SCAFFOLDING.test(textOf(each)));
  const body = splice(code, program, statements, (each) => marker.rewrite(each));
  const variables = scopes.top.variables.filter(
    (each) => each.defs.length > 0 && !/^__|_exports$/.test(each.name) && !scopes.importOf(each),
  );
  const roots = [...marker.peek(variables), "module.exports"];
  return `"use strict"; ${prologueOf(marker, program, statements)} __m.module(${marker.sites.add(0)}, () => [${roots}]); ${body}`;
}

/** What must come first in a block. If `home` is a function, the block is its body, and has been rewritten. */
export function prologueOf(marker: Marker, home: AnyNode, statements: AnyNode[]): string {
  const { temporaries, fn } = marker.context;
  // A declared function can be called from the start of its block.
  const functions = statements.flatMap((each) =>
    each.type === "FunctionDeclaration"
      ? `__m.closure(${marker.site(each)}, ${each.id?.name}, () => [${capturesOf(marker, each)}]);`
      : [],
  );
  const token = marker.tokens.has(home.start) ? `const __k${home.start} = {};` : "";
  return `${home === fn && temporaries.length > 0 ? `let ${temporaries};` : ""}${token}${functions.join("")}`;
}

/** Returns nothing for a node that is no statement. */
export function rewriteStatement(marker: Marker, node: AnyNode): string | undefined {
  const { context } = marker;
  const isLeaving = context.isGuarded && context.canYield;
  switch (node.type) {
    case "BlockStatement": {
      const inside = insideOf(marker, node);
      return `{${prologueOf(marker, node, node.body)}${inside}}`;
    }
    case "VariableDeclarator":
      return declarator(marker, node);
    case "ForOfStatement":
    case "ForInStatement":
      return Object(node).await ? undefined : cursorLoop(marker, node);
    case "ForStatement":
    case "WhileStatement":
    case "DoWhileStatement":
      return inLoop(marker, node, () => withRoots(marker, node));
    case "TryStatement":
      return node.finalizer && context.canYield ? tryFinally(marker, node) : undefined;
    case "ReturnStatement": {
      if (!isLeaving) return withRoots(marker, node);
      const { argument } = node;
      return `return __f.leave(${marker.site(node)}, ${argument ? marker.root(node.start, () => marker.value(argument)) : "void 0"});`;
    }
    case "BreakStatement":
    case "ContinueStatement":
      return isLeaving ? `{ __f.leave(${marker.site(node)}); ${marker.keep(node)} }` : undefined;
    case "ExpressionStatement":
    case "ThrowStatement":
    case "IfStatement":
    case "SwitchStatement":
      return withRoots(marker, node);
    case "CatchClause":
      return marker.keep(node, (child) => (child === node.body ? marker.rewrite(child) : keepPattern(marker, child)));
    default:
      return undefined;
  }
}

/** The statements of a block, without its braces. */
export function insideOf(marker: Marker, block: AnyNode): string {
  return splice(marker.code, { start: block.start + 1, end: block.end - 1 }, childrenOf(block), (each) =>
    marker.rewrite(each),
  );
}

/** A pattern that the engine unpacks by itself, in one step. */
export function keepPattern(marker: Marker, node: AnyNode): string {
  if (node.type === "Identifier") return copy(marker.code, node.start, node.end);
  return marker.keep(node, (child) => {
    const isExpression = child === Object(node).right || (child === Object(node).key && Object(node).computed);
    return isExpression ? marker.apart(child) : keepPattern(marker, child);
  });
}

function withRoots(marker: Marker, node: AnyNode): string {
  return marker.keep(node, (child) => {
    if (/Statement|Declaration|SwitchCase/.test(child.type)) return marker.rewrite(child);
    // The cases of a switch go on from its value.
    return marker.root(child.start, () => marker.rewrite(child), node.type === "SwitchStatement");
  });
}

function declarator(marker: Marker, node: VariableDeclarator): string | undefined {
  const { id, init } = node;
  if (!init) return undefined;
  const isPlain = id.type === "Identifier";
  const value = marker.root(node.start, () => marker.rewrite(init), !isPlain);
  return isPlain ? `${id.name} = (${value})` : declareAll(marker, id, `(${value})`, marker.textOf(init)).join(", ");
}

function inLoop(marker: Marker, loop: AnyNode, make: () => string): string {
  marker.context.loops.push(loop);
  const text = make();
  marker.context.loops.pop();
  return text;
}

function holding(marker: Marker, name: string, make: () => string): string {
  marker.context.held.push(name);
  const text = make();
  marker.context.held.pop();
  return text;
}

function cursorLoop(marker: Marker, node: ForOfStatement | ForInStatement): string {
  const { left, right, body } = node;
  const kind = node.type === "ForInStatement" ? "in" : "of";
  const cursor = marker.name("c");
  const site = marker.site(right, right, { isComputed: true });
  const source = marker.root(node.start, () => marker.value(right));
  function turn(): string {
    const take = marker.root(node.start, () => marker.op(right, `${cursor}.take()`));
    const item = `${cursor}.value`;
    const bind =
      left.type === "VariableDeclaration"
        ? `${left.kind} ${declareAll(marker, (left.declarations[0] as VariableDeclarator).id, item, "")}`
        : `(${assignAll(marker, left, item, right)})`;
    return `{ ${take}; if (${cursor}.isDone) break; ${bind}; ${marker.rewrite(body)} }`;
  }
  return `for (const ${cursor} of __m.cursor(${site}, ${source}, "${kind}")) ${inLoop(marker, node, () => holding(marker, cursor, turn))}`;
}

function tryFinally(marker: Marker, { block, handler, finalizer }: TryStatement): string {
  const { context } = marker;
  const wasGuarded = context.isGuarded;
  context.isGuarded = true;
  const tried = handler ? `try ${marker.rewrite(block)} ${marker.rewrite(handler)}` : marker.rewrite(block);
  context.isGuarded = wasGuarded;
  const why = marker.name("e");
  const last = holding(marker, why, () => marker.rewrite(finalizer as AnyNode));
  return `try { __f.exit = "killed"; ${tried} __f.exit = "ended"; }
    catch (${why}) { __f.exit = [${why}]; throw ${why}; }
    finally { const ${why} = __f.exit; ${last} __f.exit = ${why}; }`;
}
