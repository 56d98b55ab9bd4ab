// Rewrites a file so that each access to shared memory goes through `Memory`. In the new code:
//
//   __m     is that memory          __s[n]  is a site            __t1  is a temporary
//   __f     is the activation       __k12   stands for one instance of a scope that has shared variables
//
// So `count++` becomes a `read`, an addition and a `write`, each `yield*`ed as a kernel call is.

import type { AnyNode, Program } from "acorn";
import type { Site, SiteFacts } from "../runtime/site.ts";
import { rewriteExpression } from "./expressions.ts";
import type { Fates } from "./fates.ts";
import { rewriteFunction } from "./functions.ts";
import { Scopes, type Variable } from "./scopes.ts";
import type { Sites } from "./sites.ts";
import { rewriteProgram, rewriteStatement } from "./statements.ts";
import { childrenOf, from, splice } from "./text.ts";

/** The function whose body is being rewritten. */
export interface Context {
  fn: AnyNode;
  /** A generator or a twin can; a constructor, a parameter's default or the top of a file cannot. */
  canYield: boolean;
  /** Whether `super` is out of reach, so that `__super` stands for it. */
  isInTwin: boolean;
  temporaries: string[];
  /** What the function holds besides its own variables: what it has captured, the cursors of its loops. */
  held: string[];
  loops: AnyNode[];
  /** Whether there is a `finally` block around. */
  isGuarded: boolean;
  /** How many places there have been at which it may stop. */
  stops: number;
}

export function newContext(fn: AnyNode, canYield: boolean, isInTwin = false, held: string[] = []): Context {
  return { fn, canYield, isInTwin, temporaries: [], held, loops: [], isGuarded: false, stops: 0 };
}

const MAX_TEXT = 24;

export class Marker {
  readonly scopes: Scopes;
  readonly parents = new Map<AnyNode, AnyNode>();
  /** Where each block or function starts that needs a token. */
  readonly tokens = new Set<number>();
  context: Context;
  /** False once the file is seen to keep state where it cannot be named. */
  isVisible = true;
  private readonly declarations = new Map<unknown, Site>();
  private names = 0;

  constructor(
    readonly code: string,
    private readonly program: Program,
    readonly sites: Sites,
    private readonly fates: Fates,
    /** The user's own name for what stands at an offset, if the translation has changed it. */
    private readonly nameAt: (offset: number) => string | undefined,
  ) {
    this.scopes = new Scopes(program, code);
    this.context = newContext(program, false);
    const adopt = (node: AnyNode): void => {
      if (this.scopes.reachesOutside(node)) this.isVisible = false;
      for (const child of childrenOf(node)) {
        this.parents.set(child, node);
        adopt(child);
      }
    };
    adopt(program);
  }

  rewriteAll(): string {
    return rewriteProgram(this, this.program);
  }

  rewrite(node: AnyNode): string {
    const text = rewriteFunction(this, node) ?? rewriteStatement(this, node) ?? rewriteExpression(this, node);
    return from(node.start) + this.fates.watch(node, text ?? this.keep(node), this.sites, true);
  }

  /** The node's own text, with its children rewritten. */
  keep(node: AnyNode, rewrite = (child: AnyNode): string => this.rewrite(child)): string {
    return splice(this.code, node, childrenOf(node), rewrite);
  }

  /** An expression that is safe to put anywhere. */
  value(node: AnyNode): string {
    return `(${this.rewrite(node)})`;
  }

  within<Result>(context: Context, work: () => Result): Result {
    const outer = this.context;
    this.context = context;
    const result = work();
    this.context = outer;
    return result;
  }

  /** An expression that is in no function's body, and so needs a home for its temporaries. */
  apart(node: AnyNode, isInTwin = false): string {
    const context = newContext(node, false, isInTwin);
    const text = this.within(context, () => this.rewrite(node));
    return context.temporaries.length > 0 ? `(() => { let ${context.temporaries}; return (${text}); })()` : text;
  }

  name(letter: string): string {
    return `__${letter}${++this.names}`;
  }

  temporary(): string {
    const name = this.name("t");
    this.context.temporaries.push(name);
    return name;
  }

  /** The result of one of `Memory`'s operations. */
  op(node: AnyNode, operation: string): string {
    if (!this.context.canYield) return `__m.now(${operation})`;
    this.context.stops++;
    return `__f.got(${from(node.start)}yield* ${from(node.start)}${operation})`;
  }

  /** A whole expression of a statement. If the process can stop in it, it first says where it is. */
  root(offset: number, make: () => string, isAlways = false): string {
    const { context } = this;
    const before = context.stops;
    const text = make();
    if (!context.canYield || (context.stops === before && !isAlways)) return text;
    const live = this.scopes.liveAt(context.fn, offset, context.loops);
    const all = [...this.tokensOf(live), ...live.map(({ name }) => name), ...context.held];
    return `(__f.begin(${this.sites.add(offset)}, () => [${all}]), ${text})`;
  }

  /** A site that is shown as the text of `named`. */
  site(node: AnyNode, named: AnyNode = node, facts: SiteFacts = {}): string {
    return this.sites.add(node.start, { text: this.textOf(named), ...facts });
  }

  textOf(node: AnyNode): string {
    const text = this.withOwnNames(node).replace(/\s+/g, " ").replace(/^0, /, "");
    const plain = text
      .replace(/\bimport_(\w+)\.default\b/g, (_, name: string) => name.replace(/^node_/, ""))
      .replace(/\bimport_\w+\.|__xinuwin\./g, "");
    return plain.length > MAX_TEXT ? `…${plain.slice(1 - MAX_TEXT)}` : plain;
  }

  /** A variable that hides another has been given a number: `count2`. */
  private withOwnNames({ start, end }: AnyNode): string {
    return this.code.slice(start, end).replace(/[\p{ID_Continue}$]+/gu, (word, index: number) => {
      const own = /\d$/.test(word) && this.nameAt(start + index);
      return own && word.startsWith(own) ? own : word;
    });
  }

  /** The one site that stands for a variable, or for a private field's name. */
  declarationOf(key: Variable | string, node: AnyNode): Site {
    const site = this.declarations.get(key) ?? this.sites.make(node.start, { text: this.textOf(node) });
    this.declarations.set(key, site);
    return site;
  }

  /** Code for the values of variables that may have none yet. */
  peek(variables: Variable[]): string[] {
    return [...this.tokensOf(variables), ...variables.map(({ name }) => name)].map((name) => `__m.peek(() => ${name})`);
  }

  /** Two closures that share a variable are not the same as two that each have their own. The tokens tell them apart. */
  tokensOf(variables: Variable[]): string[] {
    const shared = variables.filter((variable) => variable.scope !== this.scopes.top && this.scopes.isShared(variable));
    const homes = shared.map(
      ({ scope }) => (scope.block.type === "BlockStatement" ? scope : scope.variableScope).block,
    );
    const starts = new Set(homes.map((home) => (home as unknown as AnyNode).start));
    for (const start of starts) this.tokens.add(start);
    return [...starts].map((start) => `__k${start}`);
  }
}
