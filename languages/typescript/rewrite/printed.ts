// Finds the values that a program only prints, such as a count of its rounds or the time. They grow for ever, so with
// them in the state hash no state would come round again. They decide nothing, so the hash can leave them out.
// Where the text really goes is known only when the program runs: explorer/printing.ts checks that.

import type { AnyNode, CallExpression, Program } from "acorn";
import type { SiteFacts } from "../runtime/site.ts";
import { forEachNode, isName, lastNameOf, nodeOf, parentOf } from "../syntax.ts";
import type { Scopes, Variable } from "./scopes.ts";

export const CLOCK_CALLS = /\b(uptime|timeofday)\b/;

/** For each kernel call that prints, the index of its first argument that is text or data. */
const FIRST_PRINTED = new Map(Object.entries({ printf: 0, kprintf: 0, fprintf: 1, write: 1, putc: 1 }));
/** A format in which an argument, or a part of a template, can give a width. */
const VARIABLE_WIDTH = /%[^a-z]*[*$]/i;
/** These methods of numbers and strings do not throw for one value and return for another. */
const FORMATTERS = /^(toFixed|toString|padStart|padEnd)$/;

/** Where the value of one expression goes. */
interface Flow {
  /** The expression, and those around it that are computed from it. */
  nodes: AnyNode[];
  targets: Variable[];
  print?: AnyNode;
}

export class Printed {
  readonly variables = new Set<Variable>();
  /** The expressions whose values come from those variables or from the clock. */
  readonly nodes = new Set<AnyNode>();
  /** What the site of a call must say, if the call prints such a value or gets one from the clock. */
  readonly facts = new Map<AnyNode, SiteFacts>();
  private readonly flows = new Map<Variable, Flow[] | undefined>();

  constructor(
    tree: Program,
    private readonly scopes: Scopes,
  ) {
    // `eval` can read any variable.
    if (scopes.top.through.some(({ identifier }) => identifier.name === "eval")) return;
    forEachNode(tree, (node) => {
      const variable = node.type === "Identifier" && isUpdated(node) ? scopes.variableOf(node) : undefined;
      if (variable && !this.variables.has(variable)) this.include({ nodes: [], targets: [variable] });
      if (node.type !== "YieldExpression" || !node.delegate || node.argument?.type !== "CallExpression") return;
      const isClock = CLOCK_CALLS.test(this.kernelCallOf(node.argument));
      if (isClock && this.include(this.flowOf(node))) this.facts.set(node.argument, { isOnlyPrinted: true });
    });
  }

  /** Adds the flow and all that follow from it, unless one of them leads anywhere but to a print. */
  private include(first: Flow | undefined): boolean {
    if (!first) return false;
    const [flows, reached] = [[first], new Set(first.targets)];
    for (const variable of reached) {
      const next = this.flowsOf(variable);
      if (!next) return false;
      for (const flow of next) {
        flows.push(flow);
        for (const target of flow.targets) reached.add(target);
      }
    }
    for (const variable of reached) this.variables.add(variable);
    for (const { nodes, print } of flows) {
      for (const node of nodes) this.nodes.add(node);
      if (print) this.facts.set(print, { printsUnhashed: true });
    }
    return true;
  }

  /** One flow for each read of the variable, or nothing if any read is used in another way. */
  private flowsOf(variable: Variable): Flow[] | undefined {
    if (!this.flows.has(variable)) {
      const reads = variable.references.filter((each) => each.isRead());
      const flows = reads.flatMap(({ identifier }) => this.flowOf(nodeOf(identifier)) ?? []);
      this.flows.set(variable, flows.length === reads.length ? flows : undefined);
    }
    return this.flows.get(variable);
  }

  /** Follows a value outwards. Returns nothing if it may decide a branch, or get to a place that is not followed. */
  private flowOf(start: AnyNode): Flow | undefined {
    const flow: Flow = { nodes: [], targets: [] };
    for (let node = start, parent = parentOf(node); parent; node = parent, parent = parentOf(node)) {
      flow.nodes.push(node);
      if (isDropped(node, parent)) return flow;
      if (parent.type === "VariableDeclarator") return this.assign(flow, parent.id) ? flow : undefined;
      if (parent.type === "CallExpression" && this.prints(parent, node)) return { ...flow, print: parent };
      if (!this.passesOn(parent, node, flow)) break;
    }
    return undefined;
  }

  /** Whether `parent` only computes its own value from that of `node`, and perhaps stores it in a variable. */
  private passesOn(parent: AnyNode, node: AnyNode, flow: Flow): boolean {
    switch (parent.type) {
      case "BinaryExpression":
      case "UnaryExpression":
        return !["in", "instanceof", "delete"].includes(parent.operator);
      case "TemplateLiteral":
      case "SequenceExpression":
        return true;
      case "ConditionalExpression":
        return parent.test !== node;
      case "UpdateExpression":
        return this.assign(flow, node);
      case "AssignmentExpression":
        return !["&&=", "||=", "??="].includes(parent.operator) && this.assign(flow, parent.left);
      case "MemberExpression":
        flow.nodes.push(parent.property);
        return !parent.computed;
      case "CallExpression": {
        const { callee } = parent;
        if (callee === node) return node.type === "MemberExpression" && FORMATTERS.test(lastNameOf(node));
        const isMath = callee.type === "MemberExpression" && isName(callee.object, "Math");
        return (isMath || isName(callee, "String")) && this.scopes.isConstant(callee);
      }
      default:
        return false;
    }
  }

  /** Adds a variable to the flow's targets, or the variables of a pattern such as `{ hour, minute }`. */
  private assign(flow: Flow, target: AnyNode): boolean {
    flow.nodes.push(target);
    if (target.type === "ObjectPattern") return target.properties.every((each) => this.assign(flow, each));
    if (target.type === "Property") return !target.computed && this.assign(flow, target.value);
    const variable = target.type === "Identifier" ? this.scopes.variableOf(target) : undefined;
    if (variable) flow.targets.push(variable);
    return variable !== undefined;
  }

  /** Whether the call prints this argument, and the program does not look at the result. */
  private prints(call: CallExpression, argument: AnyNode): boolean {
    const { callee, arguments: args } = call;
    const index = (args as AnyNode[]).indexOf(argument);
    const owner = callee.type === "MemberExpression" ? callee.object : undefined;
    if (owner?.type === "MemberExpression" && isName(owner.object, "__xinuwin"))
      return index >= 0 && lastNameOf(owner) === "console" && lastNameOf(callee) === "log";

    const [name, use] = [this.kernelCallOf(call), parentOf(call)];
    const first = FIRST_PRINTED.get(name) ?? Infinity;
    const isRun = use?.type === "YieldExpression" && use.delegate && isDropped(use, parentOf(use) as AnyNode);
    if (index < first || !isRun || args.some(({ type }) => type === "SpreadElement")) return false;
    return !name.endsWith("printf") || hasFixedWidths(args[first] as AnyNode);
  }

  /** For `x.wait(s)` or `(0, import_xinuwin.wait)(s)`, gives `wait`. It is empty if the function is not from xinuwin. */
  private kernelCallOf({ callee }: CallExpression): string {
    const member = callee.type === "SequenceExpression" ? callee.expressions.at(-1) : callee;
    if (member?.type !== "MemberExpression" || member.computed || member.object.type !== "Identifier") return "";
    const holder = this.scopes.variableOf(member.object);
    return holder && this.scopes.importOf(holder) === "xinuwin" ? lastNameOf(member) : "";
  }
}

/** Whether the name is the target of `++`, `+=` or the like, or of an assignment such as `n = n + 1`. */
function isUpdated(name: AnyNode): boolean {
  const parent = parentOf(name);
  if (parent?.type !== "AssignmentExpression") return parent?.type === "UpdateExpression";
  return parent.left === name && (parent.operator !== "=" || parent.right.type === "BinaryExpression");
}

function isDropped(node: AnyNode, parent: AnyNode): boolean {
  if (parent.type === "SequenceExpression") return parent.expressions.at(-1) !== node;
  return parent.type === "ExpressionStatement" || (parent.type === "ForStatement" && parent.test !== node);
}

function hasFixedWidths(format: AnyNode): boolean {
  if (format.type === "Literal") return !VARIABLE_WIDTH.test(String(format.value));
  if (format.type !== "TemplateLiteral") return false;
  return !VARIABLE_WIDTH.test(format.quasis.map(({ value }) => value.cooked).join("$"));
}
