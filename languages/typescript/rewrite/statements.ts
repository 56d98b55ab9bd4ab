// Rewrites statements. The state hash must cover all that decides what a process does next, and the engine hides
// some of that. So the new code tells the runtime which statement is under way, how far a loop has come, and why a
// `finally` block was entered.

import type {
  AnyNode,
  BlockStatement,
  CatchClause,
  ForInStatement,
  ForOfStatement,
  Program,
  TryStatement,
  VariableDeclarator,
} from "acorn";
import { importedBy, isScaffolding } from "../esbuild.ts";
import { assignedNames } from "./assigned.ts";
import { assignAll, declareAll } from "./assignments.ts";
import { capturesOf } from "./functions.ts";
import type { Marker } from "./marker.ts";
import { nameAsWritten } from "./names.ts";
import { copy } from "./origins.ts";
import { importedOnce } from "./packages.ts";
import { withFirstWrite } from "./places.ts";

/** V8 counts a generator's variables once for each `yield`, and the whole process dies if the count reaches 2 ** 32. */
const MAX_SAVED_VARIABLES = 4e9;

export function rewriteProgram(marker: Marker, program: Program): string {
  const { scopes } = marker;
  const statements = program.body.filter((each) => !isScaffolding(each, marker.isHelper));
  const body = marker.keepSpan(program, statements);
  const variables = scopes.top.variables.filter(
    (each) => each.defs.length > 0 && !marker.isHelper(each.name) && !scopes.importOf(each),
  );
  const roots = [...marker.peek(variables), "module", "exports"];
  const holds = variables.map((each) => marker.declared.of(each));
  const names = JSON.stringify(variables.map(({ name }) => nameAsWritten(name)));
  const assigns = marker.hasOldMarks ? undefined : assignedNames(statements, scopes);
  const registration = `__m.module(${marker.sites.add(0, { holds, assigns })}, () => [${roots}], ${names}, module, exports);`;
  return `"use strict"; ${prologueOf(marker, program, statements)} ${registration} ${body}`;
}

/** What must come first in a block. `home` is the block, or the function whose body it is. Rewrite the statements first. */
export function prologueOf(marker: Marker, home: AnyNode, statements: AnyNode[]): string {
  const { temporaries, fn, stops } = marker.context;
  if (temporaries.length * stops > MAX_SAVED_VARIABLES) throw new RangeError("one function has too many marks");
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
  const isLeaving = context.hasFinally && context.canYield;
  switch (node.type) {
    case "BlockStatement": {
      const inside = insideOf(marker, node);
      return `{${prologueOf(marker, node, node.body)}${inside}}`;
    }
    case "VariableDeclarator":
      return importedOnce(node) ?? importedCopy(marker, node) ?? declarator(marker, node);
    case "ForOfStatement":
    case "ForInStatement":
      return node.type === "ForOfStatement" && node.await ? undefined : cursorLoop(marker, node);
    case "ForStatement":
    case "WhileStatement":
    case "DoWhileStatement":
      return inLoop(marker, node, () => withRoots(marker, node));
    case "TryStatement":
      return node.finalizer && context.canYield ? tryFinally(marker, node) : undefined;
    case "ReturnStatement": {
      if (!isLeaving) return withRoots(marker, node);
      const { argument } = node;
      return `return __f.leave(${marker.site(node)}, ${argument ? marker.root(node, () => marker.value(argument)) : "void 0"});`;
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
      return catchClause(marker, node);
    default:
      return undefined;
  }
}

/** The statements of a block, without its braces. */
export function insideOf(marker: Marker, block: BlockStatement): string {
  return marker.keepSpan({ start: block.start + 1, end: block.end - 1 }, block.body);
}

/** A pattern that the engine unpacks by itself, in one step. Only its defaults and computed keys are rewritten. */
export function keepPattern(marker: Marker, node: AnyNode): string {
  return marker.keep(node, (child) => {
    const isExpression = ("right" in node && node.right === child) || ("key" in node && node.key === child);
    return isExpression ? marker.apart(child) : keepPattern(marker, child);
  });
}

/** Returns nothing unless the clause unpacks what it catches. The runtime is then told of those reads. */
function catchClause(marker: Marker, { param, body }: CatchClause): string | undefined {
  if (!param || param.type === "Identifier") return undefined;
  const caught = marker.name("e");
  const unpacking = `__m.unpacked(${marker.site(param)}, ${caught}); let ${keepPattern(marker, param)} = ${caught};`;
  return `catch (${caught}) { ${unpacking} ${marker.rewrite(body)} }`;
}

function withRoots(marker: Marker, node: AnyNode): string {
  return marker.keep(node, (child) => {
    if (/Statement|Declaration|SwitchCase/.test(child.type)) return marker.rewrite(child);
    // A `case` may stop before it compares, and the state hash must then have the value of the switch.
    return marker.root(child, () => marker.rewrite(child), node.type === "SwitchStatement");
  });
}

/** `import * as` gives an object whose getters lead to another file's exports, as a proxy would. */
function importedCopy(marker: Marker, node: VariableDeclarator): string | undefined {
  const { holder, specifier, converter } = importedBy(node) ?? {};
  if (!converter || !node.init) return undefined;
  return `${holder} = __m.noteProxy(${copy(marker.code, node.init)}, require(${JSON.stringify(specifier)}))`;
}

function declarator(marker: Marker, node: VariableDeclarator): string | undefined {
  const { id, init } = node;
  if (!init) return undefined;
  const isPlain = id.type === "Identifier";
  const value = marker.root(node, () => withFirstWrite(marker, id, marker.rewrite(init)), !isPlain);
  return isPlain ? `${id.name} = (${value})` : declareAll(marker, id, `(${value})`, marker.textOf(init)).join(", ");
}

function inLoop(marker: Marker, loop: AnyNode, make: () => string): string {
  marker.context.loops.push(loop);
  const text = make();
  marker.context.loops.pop();
  return text;
}

/** While `make` writes its code, the variable `name` counts as part of the function's state. */
function holding(marker: Marker, name: string, make: () => string): string {
  marker.context.held.push(name);
  const text = make();
  marker.context.held.pop();
  return text;
}

/** A `for...of` or `for...in` gets a cursor: an iterator whose position the runtime can see. */
function cursorLoop(marker: Marker, node: ForOfStatement | ForInStatement): string {
  const { left, right, body } = node;
  const kind = node.type === "ForInStatement" ? "in" : "of";
  const cursor = marker.name("c");
  const site = marker.site(right, right, { isComputed: true });
  const source = marker.root(node, () => marker.value(right));
  function turn(): string {
    const take = marker.root(node, () => marker.op(right, `${cursor}.take()`));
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
  const hadFinally = context.hasFinally;
  context.hasFinally = true;
  const tried = handler ? `try ${marker.rewrite(block)} ${marker.rewrite(handler)}` : marker.rewrite(block);
  context.hasFinally = hadFinally;
  const why = marker.name("e");
  const last = holding(marker, why, () => marker.rewrite(finalizer as AnyNode));
  return `try { __f.exit = "killed"; ${tried} __f.exit = "ended"; }
    catch (${why}) { __f.exit = [${why}]; throw ${why}; }
    finally { const ${why} = __f.exit; ${last} __f.exit = ${why}; }`;
}
