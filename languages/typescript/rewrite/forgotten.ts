// Calling a generator function runs none of its code, so a call that lacks its `yield*` does nothing, in silence.
// This file finds the calls that may be such a mistake, and wraps them so that notes/generators.ts sees their results.

import type { AnyNode, CallExpression, Program } from "acorn";
import { startsWithImport } from "../esbuild.ts";
import type { ResultUse } from "../notes/generators.ts";
import { type AnyFunction, enclosing, forEachNode, isFunction, lastNameOf, parentOf, targetOf } from "../syntax.ts";
import type { Wrapper } from "./origins.ts";
import type { Sites } from "./sites.ts";

/** These methods call a function, and would not run a generator that it gave them. */
const CALLING = /^(forEach|filter|some|every|find|findIndex|findLast|findLastIndex|sort)$/;
/** These methods may give back a generator that has been run already. */
const FETCHING = /^(pop|shift|at|get|set)$/;
/** The generator functions of ours that are no kernel calls, and may be reached as `x.openCom`. */
const OUR_GENERATORS = /^(open[A-Z]\w+|readKey|background)$/;
/** Inside these nodes a generator is only looked at. */
const LOOKING =
  /^(ExpressionStatement|UnaryExpression|UpdateExpression|BinaryExpression|TemplateLiteral|SwitchStatement|(If|While|DoWhile|For)Statement)$/;
/** Inside these it is run at once. The engine also quotes them in its messages, so they must stay as they are. */
const RUNNING = /^(YieldExpression|MemberExpression|ForOfStatement|SpreadElement|ChainExpression)$/;

export class ForgottenGenerators {
  /** The names of the file's generator functions. */
  private readonly generators = new Set<string>();
  /** Of those, the ones that have `yield` but no `yield*`. They make sequences of values, and are no processes' code. */
  private readonly sequences = new Set<string>();
  /** The names of the variables that are used in a way that may run a generator. */
  private readonly mayRun = new Set<string>();

  /** A program with marks must not have its generators changed, so only results that are dropped are watched in it. */
  constructor(
    tree: Program,
    private readonly sites: Sites,
    private readonly hasMarks: boolean,
  ) {
    /** For each function that yields, whether it has a `yield*`. */
    const delegates = new Map<AnyNode | undefined, boolean>();
    forEachNode(tree, (node) => {
      if (node.type === "YieldExpression") {
        const fn = enclosing(node, isFunction);
        delegates.set(fn, delegates.get(fn) || node.delegate);
      }
      for (const name of isFunction(node) && node.generator ? namesOf(node) : []) {
        this.generators.add(name);
        if (delegates.get(node) === false) this.sequences.add(name);
      }
      if (node.type === "Identifier" && !isDeclared(node) && useOf(node) !== "dropped") this.mayRun.add(node.name);
    });
  }

  /** The code to put around the node, if it is a call to watch, or the callback of `forEach` or its like. */
  watcherOf(node: AnyNode): Wrapper | undefined {
    const parent = parentOf(node);
    if (parent?.type === "CallExpression" && parent.arguments[0] === node && callsBack(parent))
      return [`__xinuwin.given(${this.sites.add(parent.callee.end, { text: lastNameOf(parent.callee) })}, `, ")"];
    const call = node.type === "ChainExpression" ? node.expression : node;
    if (call.type !== "CallExpression") return undefined;
    const use = this.useOfResult(call, node);
    if (!use || (this.hasMarks && use === "kept")) return undefined;
    const { callee } = call;
    const isBorrowed = callee.type === "MemberExpression" && ["call", "apply"].includes(lastNameOf(callee));
    const site = this.sites.add(callee.end, { text: lastNameOf(isBorrowed ? callee.object : callee) });
    return [`__xinuwin.made(${site}, `, `, "${use}")`];
  }

  /** `whole` is the call, or the chain that ends in it, as in `a?.b()`. */
  private useOfResult(call: CallExpression, whole: AnyNode): ResultUse | undefined {
    const { callee } = call;
    const [parent, name, isMethod] = [parentOf(whole), lastNameOf(callee), callee.type === "MemberExpression"];
    if (callee.type === "Super" || name === "require") return undefined;
    const mayMakeOne =
      startsWithImport(callee) ||
      this.generators.has(name) ||
      (isMethod && OUR_GENERATORS.test(name)) ||
      (isFunction(callee) && callee.generator);
    if (parent?.type === "ExpressionStatement")
      return mayMakeOne || !(isMethod && FETCHING.test(name)) ? "dropped" : undefined;
    if (!mayMakeOne || this.sequences.has(name)) return undefined;
    if (parent?.type === "YieldExpression" && !parent.delegate) return "kept";
    if (parent?.type !== "VariableDeclarator") return useOf(whole);
    if (parent.id.type !== "Identifier") return undefined;
    return this.mayRun.has(parent.id.name) ? "kept" : "dropped";
  }
}

function isDeclared(name: AnyNode): boolean {
  const parent = parentOf(name);
  return parent !== undefined && "id" in parent && parent.id === name;
}

/** The function's own name, and that of the variable, property or method that holds it. */
function namesOf(fn: AnyFunction): string[] {
  const parent = parentOf(fn);
  return [fn.id, parent && "key" in parent ? parent.key : targetOf(fn)].map(lastNameOf).filter(Boolean);
}

/** What becomes of the node's value. Returns nothing if a generator would be run there. */
function useOf(node: AnyNode): ResultUse | undefined {
  const parent = parentOf(node);
  if (!parent || RUNNING.test(parent.type) || ("callee" in parent && parent.callee === node)) return undefined;
  if (LOOKING.test(parent.type) || ("test" in parent && parent.test === node)) return "dropped";
  if (/^(Logical|Conditional|Sequence)Expression$/.test(parent.type)) return useOf(parent);
  const outer = parentOf(parent);
  if (parent.type === "ArrowFunctionExpression" && outer?.type === "CallExpression" && callsBack(outer))
    return "dropped by a callback";
  return "left" in parent && parent.left.type.endsWith("Pattern") ? undefined : "kept";
}

/** Whether the call is of a method that calls its argument, and drops what that returns. */
function callsBack(call: CallExpression): boolean {
  const name = call.callee.type === "MemberExpression" ? lastNameOf(call.callee) : "";
  return CALLING.test(name) || (name === "map" && useOf(call) === "dropped");
}
