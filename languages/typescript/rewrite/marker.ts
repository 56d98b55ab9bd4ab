// Rewrites a file so that each access to shared memory goes through the runtime's `Memory`, which can make a mark
// of it. So `count++` becomes a `read`, an addition and a `write`, and the new code `yield*`s each access as it
// would a kernel call. This file has the parts that expressions, statements and functions all need. In the new code:
//
//   __m      is the memory
//   __s[n]   is a site
//   __t1     is a temporary variable
//   __o1     is an operand that may need converting
//   __f      is the activation: the runtime's record of one call of the function
//   __k12    is a token: an empty object that stands for one instance of a scope with shared variables
//
// Each of our names is `__`, a letter and perhaps a number. names.ts keeps those free.

import type { AnyNode, Program } from "acorn";
import type { Budget } from "../budget.ts";
import { asWritten } from "../esbuild.ts";
import type { SourcePositions } from "../positions.ts";
import type { Site, SiteFacts } from "../runtime/site.ts";
import { childrenOf, forEachNode, nodeOf, parentOf, type Span } from "../syntax.ts";
import { isAssigned, nameOf } from "./assigned.ts";
import { Primitives } from "./conversions.ts";
import { Declarations } from "./declarations.ts";
import { rewriteExpression } from "./expressions.ts";
import { ForgottenGenerators } from "./forgotten.ts";
import { rewriteFunction } from "./functions.ts";
import { nameAsWritten } from "./names.ts";
import { copy, from, withParts } from "./origins.ts";
import { Printed } from "./printed.ts";
import { kindOf, Scopes, type Variable } from "./scopes.ts";
import type { Sites } from "./sites.ts";
import { rewriteProgram, rewriteStatement } from "./statements.ts";

/** The function whose body is being rewritten. */
export interface Context {
  fn: AnyNode;
  /** A generator or a twin (see functions.ts) can yield. A constructor, a parameter's default or the top of a file cannot. */
  canYield: boolean;
  /** A twin is no method and cannot use `super`, so `__u` stands for that. */
  isInTwin: boolean;
  temporaries: string[];
  /** What the function holds besides its own variables: what it has captured, the cursors of its loops. */
  held: string[];
  /** The loops around the code that is being rewritten, outermost first. */
  loops: AnyNode[];
  /** Whether that code is in a `try` that has a `finally`. */
  hasFinally: boolean;
  /** How many places there have been so far at which the process may stop. */
  stops: number;
  /** Whether there has been any operation on the memory so far. */
  hasOperations: boolean;
  /** How many left operands are waiting for the code that is being rewritten. */
  operands: number;
}

export function newContext(fn: AnyNode, canYield: boolean, isInTwin = false, held: string[] = []): Context {
  return {
    fn,
    canYield,
    isInTwin,
    temporaries: [],
    held,
    loops: [],
    hasFinally: false,
    stops: 0,
    hasOperations: false,
    operands: 0,
  };
}

/** The most characters of an expression that a trace shows. */
const MAX_TEXT = 24;
/** They are the last ones, so only this much of a long expression is looked at. */
const MAX_CODE = 500;
/** About what it takes to list a variable in the new code. */
const BYTES_PER_VARIABLE = 100;

/** What the rewriter needs to know of a file besides its code. */
export interface FileFacts {
  /** See `Program`. */
  hasOldMarks: boolean;
  /** Whether the translator has added this variable, so that it is not the user's. */
  isHelper(name: string): boolean;
}

export class Marker {
  readonly hasOldMarks: boolean;
  readonly isHelper: FileFacts["isHelper"];
  readonly primitives: Primitives;
  readonly scopes: Scopes;
  readonly printed: Printed;
  /** Where each block or function starts that needs a token. */
  readonly tokens = new Set<number>();
  readonly declared = new Declarations(this);
  context: Context;
  /** The first place where the file keeps state that the explorer cannot see. */
  outside: Site | undefined;
  private readonly forgotten: ForgottenGenerators;
  private readonly declarations = new Map<Variable | string, Site>();
  private names = 0;

  constructor(
    readonly code: string,
    private readonly tree: Program,
    readonly sites: Sites,
    private readonly positions: SourcePositions,
    private readonly budget: Budget,
    facts: FileFacts,
  ) {
    [this.hasOldMarks, this.isHelper] = [facts.hasOldMarks, facts.isHelper];
    this.scopes = new Scopes(tree, budget, this.hasOldMarks);
    this.primitives = new Primitives(this.scopes);
    this.printed = new Printed(tree, this.scopes);
    this.forgotten = new ForgottenGenerators(tree, sites, true);
    this.context = newContext(tree, false);
    forEachNode(tree, (node) => {
      if (this.scopes.reachesOutside(node)) this.outside ??= sites.make(node.start);
      if (this.hasOldMarks) return;
      // The runtime is never told of a function that is declared directly in a `case`.
      if (node.type === "FunctionDeclaration" && parentOf(node)?.type === "SwitchCase")
        this.outside ??= sites.make(node.start);
      if (node.type === "MemberExpression" && isAssigned(node) && this.scopes.isConstant(node.object))
        this.scopes.changedConstants.add(nameOf(node));
    });
  }

  rewriteAll(): string {
    return rewriteProgram(this, this.tree);
  }

  /** The new code for a node. */
  rewrite(node: AnyNode): string {
    return this.change(node) ?? copy(this.code, node);
  }

  /** The same, but returns nothing if the node stays as it is. So a table of numbers costs no new text. */
  readonly change = (node: AnyNode): string | undefined => {
    const text =
      rewriteFunction(this, node) ??
      rewriteStatement(this, node) ??
      rewriteExpression(this, node) ??
      withParts(this.code, node, childrenOf(node), this.change);
    const watcher = this.forgotten.watcherOf(node);
    if (watcher) return from(node.start) + watcher[0] + (text ?? copy(this.code, node)) + watcher[1];
    return text && from(node.start) + text;
  };

  /** The node's own text, with its children rewritten. */
  keep(node: AnyNode, change = this.change): string {
    return this.keepSpan(node, childrenOf(node), change);
  }

  /** The text of the span, with these parts of it rewritten. */
  keepSpan(span: Span, parts: AnyNode[], change = this.change): string {
    return withParts(this.code, span, parts, change) ?? copy(this.code, span);
  }

  /** The new code for an expression, in parentheses, so that it is safe to put anywhere. */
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

  /** For an expression outside any function's body, such as a field's value. It is one step, and has its own temporaries. */
  apart(node: AnyNode): string {
    const context = newContext(node, false);
    const text = this.within(context, () => this.rewrite(node));
    if (context.temporaries.length > 0)
      return `__m.atomically(() => { let ${context.temporaries}; return (${text}); })`;
    return context.hasOperations ? `__m.atomically(() => (${text}))` : text;
  }

  name(letter: string): string {
    return `__${letter}${++this.names}`;
  }

  temporary(): string {
    const name = this.name("t");
    this.context.temporaries.push(name);
    return name;
  }

  /** A temporary that all of the function's operators share. Number 0 is free again as soon as its value is converted. */
  operand(number: number): string {
    const name = `__o${number}`;
    if (!this.context.temporaries.includes(name)) this.context.temporaries.unshift(name);
    return name;
  }

  /** Code that carries out one of `Memory`'s operations, and gives its result. */
  op(node: AnyNode, operation: string): string {
    this.context.hasOperations = true;
    if (!this.context.canYield) return `__m.now(${operation})`;
    this.context.stops++;
    return this.got(node, `${from(node.start)}yield* ${from(node.start)}${operation}`);
  }

  /** Code that tells the activation the value of the node, and gives that value. */
  got(node: AnyNode, value: string): string {
    return `__f.${this.printed.nodes.has(node) ? "gotPrinted" : "got"}(${value})`;
  }

  /**
   * Code for the outermost expression of a statement, which `make` writes. If the process can stop in it, the code first
   * tells the activation its place, which is the start of `at`, and its live variables. The state hash needs both.
   */
  root(at: AnyNode, make: () => string, isAlways = false): string {
    const { context } = this;
    const before = context.stops;
    const text = make();
    if (!context.canYield || (context.stops === before && !isAlways)) return text;
    const live = this.scopes.liveAt(context.fn, at, context.loops);
    const all = [...this.tokensOf(live), ...live.map(this.hashed), ...context.held];
    return `(__f.begin(${this.sites.add(at.start, this.declared.factsOf(context.fn, live, all))}, () => [${all}]), ${text})`;
  }

  /** A site that is shown as the text of `named`. */
  site(node: AnyNode, named: AnyNode = node, facts: SiteFacts = {}): string {
    return this.sites.add(node.start, { text: this.textOf(named), ...facts });
  }

  /** The node as a trace shows it. */
  textOf({ start, end }: AnyNode): string {
    const first = Math.max(start, end - MAX_CODE);
    const written = asWritten(this.code.slice(first, end), (index) => this.positions.nameAt(first + index));
    const text = written.replaceAll("__xinuwin.", "").replace(/[\w$]+\$/g, nameAsWritten);
    return text.length > MAX_TEXT || first > start ? `…${text.slice(1 - MAX_TEXT)}` : text;
  }

  /** The one site that stands for a variable, or for a private field's name. */
  declarationOf(key: Variable | string, node: AnyNode): Site {
    const site = this.declarations.get(key) ?? this.sites.make(node.start, { text: this.textOf(node) });
    this.declarations.set(key, site);
    return site;
  }

  /** Code for the values of variables. It does not throw for a `let` or `const` that has no value yet. */
  peek(variables: Variable[]): string[] {
    return [...this.tokensOf(variables), ...variables.map(this.hashed)].map((value) => `__m.peek(() => ${value})`);
  }

  /** Code for what the state hash gets of a variable. */
  readonly hashed = (variable: Variable): string =>
    this.printed.variables.has(variable)
      ? `__m.printed(${variable.name}, ${kindOf(variable) === "const"})`
      : variable.name;

  /** Two closures that share a variable are not the same as two that each have their own. The tokens tell them apart. */
  tokensOf(variables: Variable[]): string[] {
    this.budget.take(variables.length * BYTES_PER_VARIABLE);
    const shared = variables.filter((variable) => variable.scope !== this.scopes.top && this.scopes.isShared(variable));
    const homes = shared.map(
      ({ scope }) => (scope.block.type === "BlockStatement" ? scope : scope.variableScope).block,
    );
    const starts = new Set(homes.map((home) => nodeOf(home).start));
    for (const start of starts) this.tokens.add(start);
    return [...starts].map((start) => `__k${start}`);
  }
}
