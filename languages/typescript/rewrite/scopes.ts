// What each name in a file means: which variables are shared, which a function captures, and which are still needed.
// eslint-scope finds the variable that each name refers to.

import type { AnyNode, Identifier, Program } from "acorn";
import { analyze, type Reference, type Scope, type ScopeManager, type Variable } from "eslint-scope";
import type { Budget } from "../budget.ts";
import { importedBy, requiredBy } from "../esbuild.ts";
import { STATELESS_GLOBALS } from "../runtime/builtins.ts";
import { childrenOf, forEachNode, isFunction, isName, keyOf, nodeOf, parentOf, type Span } from "../syntax.ts";

export type { Variable };

const STATELESS = new Set([...STATELESS_GLOBALS, "require", "__xinuwin"]);
export const STATELESS_PACKAGES = /^(xinuwin|(node:)?(assert(\/strict)?|util))$/;

/** About how many bytes eslint-scope takes for a node that opens a scope, and for a name. */
const [BYTES_PER_SCOPE, BYTES_PER_NAME] = [2000, 400];

const contains = (outer: Span, offset: number): boolean => outer.start <= offset && offset < outer.end;

/** What all the uses of one variable add up to. */
interface Summary {
  isShared: boolean;
  isUsedEarly: boolean;
  /** The offset of the last use that needs the variable's value, or -1. */
  lastNeeded: number;
  /** For the variable that holds an imported module, what is imported. */
  specifier: string | undefined;
}

export class Scopes {
  readonly top: Scope;
  /** The names that the file assigns in a global or a package, as in `Math.max = f`. Those are no constants. */
  readonly changedConstants = new Set<string>();
  private readonly manager: ScopeManager;
  private readonly references = new Map<unknown, Reference>();
  private readonly summaries = new Map<Variable, Summary>();

  /** The tree must have been parsed with `ranges`. For `hasOldMarks`, see `Program`. */
  constructor(
    tree: Program,
    budget: Budget,
    private readonly hasOldMarks = false,
  ) {
    let bytes = 0;
    forEachNode(tree, (node) => {
      if (node.type === "Identifier") bytes += BYTES_PER_NAME;
      else if ("body" in node || node.type === "PropertyDefinition") bytes += BYTES_PER_SCOPE;
    });
    budget.take(bytes);
    const options = { ecmaVersion: 2022, nodejsScope: true, impliedStrict: true, optimistic: true };
    this.manager = analyze(tree as never, options);
    this.top = this.manager.scopes[1] as Scope;
    for (const { references } of this.manager.scopes)
      for (const each of references) this.references.set(each.identifier, each);
  }

  /** Whether the name is a use of a variable's value, and not a declaration or the target of an assignment. */
  isRead(node: Identifier): boolean {
    return this.references.get(node)?.isRead() ?? false;
  }

  /** Returns nothing for a global. */
  variableOf(node: Identifier): Variable | undefined {
    return (this.references.get(node)?.resolved as Variable) ?? undefined;
  }

  /** Whether the variable changes after it has got its first value, and more than one function can reach it. */
  isShared(variable: Variable): boolean {
    return this.summaryOf(variable).isShared;
  }

  /** Whether another process may use the variable before its declaration has given it a value. It is then shared. */
  isUsedEarly(variable: Variable): boolean {
    return this.summaryOf(variable).isUsedEarly;
  }

  /** For a variable that the translator has made of an import, what is imported. */
  importOf(variable: Variable): string | undefined {
    return this.summaryOf(variable).specifier;
  }

  /** Whether the expression is a name such as `Math.max` or `assert.equal`, which is no part of the program's memory. */
  isConstant(node: AnyNode): boolean {
    if (node.type === "MemberExpression") {
      const isFixed = !node.computed && !node.optional && !this.changedConstants.has(keyOf(node.property));
      return isFixed && this.isConstant(node.object);
    }
    if (node.type !== "Identifier") return false;
    const variable = this.variableOf(node);
    return variable ? STATELESS_PACKAGES.test(this.importOf(variable) ?? "") : STATELESS.has(node.name);
  }

  /** Whether this one node reaches state that no variable of the program's leads to: a package's, or a global. */
  reachesOutside(node: AnyNode): boolean {
    if (node.type === "CallExpression" && isName(node.callee, "require")) {
      const specifier = requiredBy(node) ?? "";
      return !specifier.startsWith(".") && !STATELESS_PACKAGES.test(specifier);
    }
    if (node.type !== "Identifier" || !this.references.has(node) || this.variableOf(node)) return false;
    return !STATELESS.has(node.name) && node.name !== "module" && node.name !== "exports";
  }

  /** The variables from outside `outer` that are used in it. Those at the top of the file need no capturing. */
  capturedBy(outer: AnyNode): Variable[] {
    const captured = new Set<Variable>();
    forEachNode(outer, (node) => {
      const variable = node.type === "Identifier" ? this.variableOf(node) : undefined;
      if (!variable || variable.scope === this.top) return;
      if (!contains(outer, nodeOf(variable.identifiers[0] ?? variable.scope.block).start)) captured.add(variable);
    });
    return [...captured];
  }

  /**
   * The live variables of `fn` at the start of `node`: those that have a value, and may be read later.
   * `loops` are the loops around the node, outermost first. A loop may come back to an earlier use.
   */
  liveAt(fn: AnyNode, node: AnyNode, loops: Span[]): Variable[] {
    const around: Scope[] = [];
    for (let each: AnyNode | undefined = node; each; each = each === fn ? undefined : parentOf(each)) {
      const scope = this.manager.acquire(each as never, true);
      if (scope && nodeOf(scope.variableScope.block) === fn) around.unshift(scope);
    }
    return around.flatMap(({ variables, block }) => {
      const again = loops.find((loop) => loop.start >= nodeOf(block).start)?.start ?? node.start;
      const earliest = Math.min(again, node.start);
      return variables.filter((each) => hasValue(each, node.start) && this.summaryOf(each).lastNeeded >= earliest);
    });
  }

  private summaryOf(variable: Variable): Summary {
    const summary = this.summaries.get(variable) ?? summarize(variable, variable.scope === this.top, this.hasOldMarks);
    this.summaries.set(variable, summary);
    return summary;
  }
}

/** `var`, `let` or `const`, if the variable is declared with one of those. */
export function kindOf({ defs: [def] }: Variable): string | undefined {
  return def?.parent?.type === "VariableDeclaration" ? def.parent.kind : undefined;
}

function summarize(variable: Variable, isAtTop: boolean, hasOldMarks: boolean): Summary {
  const { references, scope } = variable;
  const [def] = variable.defs;
  const kind = kindOf(variable);
  const writes = references.filter((each) => each.isWrite());
  // The declaration of a `var` in a function may run many times for one variable.
  const isAssigned = kind !== "const" && writes.some((each) => !each.init || (kind === "var" && !isAtTop));
  const inOthers = references.filter((each) => each.from.variableScope !== scope.variableScope);
  const isInFunction = isFunction(nodeOf(scope.variableScope.block));
  const isUsedEarly = !hasOldMarks && isInFunction && inOthers.some((each) => mayComeFirst(each, variable));
  const isShared = isUsedEarly || (isAssigned && inOthers.length > 0);
  const needs = references.filter((each) => isShared || each.isRead());
  return {
    isShared,
    isUsedEarly,
    lastNeeded: needs.reduce((last, each) => Math.max(last, nodeOf(each.identifier).start), -1),
    specifier: def && isAtTop && writes.length === 1 ? importedBy(def.node)?.specifier : undefined,
  };
}

/** Whether the function that has this use is made, or named, before the variable's declaration. */
function mayComeFirst({ from }: Reference, { defs: [def], scope }: Variable): boolean {
  const declarator = def && nodeOf(def.node);
  if (declarator?.type !== "VariableDeclarator" || !declarator.init) return false;
  let outermost = from.variableScope;
  while (outermost.upper && outermost.upper.variableScope !== scope.variableScope)
    outermost = outermost.upper.variableScope;
  const fn = nodeOf(outermost.block);
  if (fn.type !== "FunctionDeclaration") return fn.start < declarator.start;
  const uses = outermost.upper?.set.get(fn.id?.name ?? "")?.references ?? [];
  return uses.some(({ identifier }) => nodeOf(identifier).start < declarator.start);
}

function hasValue({ defs: [def] }: Variable, offset: number): boolean {
  const isLexical =
    def?.type === "ClassName" || (def?.parent?.type === "VariableDeclaration" && def.parent.kind !== "var");
  return !isLexical || nodeOf(def.node).end <= offset;
}

/** What a function takes from the way in which it was called. An arrow function takes it from the function around it. */
export type Lexical = "this" | "arguments" | "eval" | "new.target" | "super" | "super()";

/** Which of those are used in `node`, or in an arrow function inside it. An assignment to `super.x` counts as `super()`. */
export function lexicalsOf(node: AnyNode, found = new Set<Lexical>()): Set<Lexical> {
  for (const child of childrenOf(node)) {
    if (child.type === "ThisExpression" || child.type === "Super") found.add("this");
    if (child.type === "Super") found.add(node.type === "CallExpression" ? "super()" : "super");
    if (assignsToSuper(child)) found.add("super()");
    if (child.type === "MetaProperty") found.add("new.target");
    if (child.type === "PropertyDefinition" || child.type === "StaticBlock") continue;
    // A property of such a name counts too. That is needless, but it decides where marks are, and so must stay.
    const name = "key" in child ? child.key : child.type === "MemberExpression" ? child.property : child;
    if (name.type === "Identifier" && (name.name === "arguments" || name.name === "eval")) found.add(name.name);
    if (!isFunction(child) || child.type === "ArrowFunctionExpression") lexicalsOf(child, found);
  }
  return found;
}

function assignsToSuper(node: AnyNode): boolean {
  const isAssignment = node.type === "AssignmentExpression" || node.type === "AssignmentPattern";
  const target = isAssignment ? node.left : node.type === "UpdateExpression" ? node.argument : undefined;
  return target?.type === "MemberExpression" && target.object.type === "Super";
}
