// Finds the places at which a generator may be made and then forgotten, so that the user can be told.

import type { AnyNode, CallExpression, Program } from "acorn";
import type { Fate } from "../notes/generators.ts";
import type { Sites } from "./sites.ts";
import { childrenOf, from } from "./text.ts";

/** These methods call a function, and would not run a generator that it gave them. */
const CALLING = /^(forEach|filter|some|every|find|findIndex|findLast|findLastIndex|sort)$/;
/** In these places a generator is only looked at. */
const LOOKING =
  /^(ExpressionStatement|UnaryExpression|UpdateExpression|BinaryExpression|TemplateLiteral|SwitchStatement|(If|While|DoWhile|For)Statement)$/;
/** Here it is run at once. The engine also quotes these in its messages, so they must stay as they are. */
const RUNNING = /^(YieldExpression|MemberExpression|ForOfStatement|SpreadElement|ChainExpression)$/;

const nameOf = (node: unknown): string | undefined => {
  const { name, property, expressions } = Object(node);
  return name ?? property?.name ?? (expressions && nameOf(expressions.at(-1)));
};

export class Fates {
  private readonly parents = new Map<AnyNode, AnyNode>();
  /** The names of the file's generator functions, and of the variables whose values may be run. */
  private readonly makers = new Set<string | undefined>();
  /** Of those, the ones that yield values, and so are no processes' code. */
  private readonly plain = new Set<string | undefined>();
  private readonly mayRun = new Set<string>();

  constructor(
    private readonly code: string,
    program: Program,
  ) {
    const visit = (node: AnyNode): void => {
      const parent = Object(this.parents.get(node));
      const { generator, id } = Object(node);
      const names = generator ? [nameOf(id), nameOf(parent.id ?? parent.key ?? parent.left)] : [];
      const text = generator ? code.slice(node.start, node.end) : "";
      for (const name of names.filter(Boolean)) {
        this.makers.add(name);
        if (/\byield\b/.test(text) && !text.includes("yield*")) this.plain.add(name);
      }
      if (node.type === "Identifier" && parent.id !== node && this.placeOf(node) !== "dropped")
        this.mayRun.add(node.name);
      for (const child of childrenOf(node)) {
        this.parents.set(child, node);
        visit(child);
      }
    };
    visit(program);
  }

  /** Wraps the new text of a node, if it is such a place. A marked program must not have its generators touched. */
  watch(node: AnyNode, text: string, sites: Sites, isMarked = false): string {
    const parent = this.parents.get(node);
    if (parent?.type === "CallExpression" && parent.arguments[0] === node && this.isCalling(parent))
      return `__xinuwin.given(${sites.add(parent.callee.end, { text: nameOf(parent.callee) })}, ${text})`;
    const call = node.type === "ChainExpression" ? node.expression : node;
    const fate = call.type === "CallExpression" ? this.fateOf(call, node) : undefined;
    if (call.type !== "CallExpression" || !fate || (isMarked && fate === "kept")) return text;
    const isBorrowed = /^(call|apply)$/.test(nameOf(call.callee) ?? "");
    const site = sites.add(call.callee.end, {
      text: nameOf(isBorrowed ? Object(call.callee).object : call.callee) ?? "",
    });
    return `${from(node.start)}__xinuwin.made(${site}, ${text}, "${fate}")`;
  }

  /** `whole` is the call, or the chain that ends in it, as in `a?.b()`. */
  private fateOf(call: CallExpression, whole: AnyNode): Fate | undefined {
    const parent = this.parents.get(whole);
    if (call.callee.type === "Super" || nameOf(call.callee) === "require") return undefined;
    if (parent?.type === "ExpressionStatement")
      return this.isMaker(call) || !this.isMethod(call) ? "dropped" : undefined;
    if (!this.isMaker(call) || this.plain.has(nameOf(call.callee))) return undefined;
    if (parent?.type === "YieldExpression" && !parent.delegate) return "kept";
    if (parent?.type !== "VariableDeclarator") return this.placeOf(whole);
    if (parent.id.type !== "Identifier") return undefined;
    return this.mayRun.has(parent.id.name) ? "kept" : "dropped";
  }

  /** A method such as `pop` may give a generator that has been run already. */
  private isMethod({ callee }: CallExpression): boolean {
    return callee.type === "MemberExpression" && /^(pop|shift|at|get|set)$/.test(nameOf(callee) ?? "");
  }

  private isMaker({ callee }: CallExpression): boolean {
    const isImported = /^\(?(0, )?import_|\.(open[A-Z]\w+|readKey|background)$/.test(
      this.code.slice(callee.start, callee.end),
    );
    return isImported || this.makers.has(nameOf(callee)) || Object(callee).generator === true;
  }

  private placeOf(node: AnyNode): Fate | undefined {
    const parent = this.parents.get(node);
    if (!parent || RUNNING.test(parent.type) || Object(parent).callee === node) return undefined;
    if (LOOKING.test(parent.type) || Object(parent).test === node) return "dropped";
    if (/^(Logical|Conditional|Sequence)Expression$/.test(parent.type)) return this.placeOf(parent);
    const outer = this.parents.get(parent);
    const isCallback = parent.type === "ArrowFunctionExpression" && outer?.type === "CallExpression";
    if (isCallback && this.isCalling(outer)) return "dropped by a callback";
    return /Pattern$/.test(Object(parent).left?.type ?? "") ? undefined : "kept";
  }

  private isCalling(call: CallExpression): boolean {
    const name = call.callee.type === "MemberExpression" ? (nameOf(call.callee) ?? "") : "";
    return CALLING.test(name) || (name === "map" && this.placeOf(call) === "dropped");
  }
}
