// What each name in a file means: which variables are shared, which a function captures, which are still needed.

import type { AnyNode, Identifier, Program } from "acorn";
import { analyze, type Reference, type Scope, type Variable } from "eslint-scope";
import { childrenOf } from "./text.ts";

export type { Variable };

/** Globals that have no state of their own. */
const STATELESS = new Set(
  `Array ArrayBuffer Atomics SharedArrayBuffer BigInt Boolean DataView Error Float32Array Float64Array Infinity Int16Array Int32Array Int8Array JSON
  Map Math NaN Number Object RangeError Reflect RegExp Set String Symbol SyntaxError TypeError Uint16Array Uint32Array
  Uint8Array WeakMap WeakSet isFinite isNaN parseFloat parseInt structuredClone undefined require __xinuwin`.split(
    /\s+/,
  ),
);
const STATELESS_PACKAGES = /^(xinuwin|(node:)?(assert(\/strict)?|util))$/;

type Span = { start: number; end: number };
const spanOf = (node: unknown): Span => node as Span;
const contains = (outer: Span, offset: number): boolean => outer.start <= offset && offset < outer.end;

export class Scopes {
  readonly top: Scope;
  private readonly references = new Map<unknown, Reference>();
  private readonly scopes: Scope[];

  constructor(
    program: Program,
    private readonly code: string,
  ) {
    const options = { ecmaVersion: 2022, nodejsScope: true, impliedStrict: true, optimistic: true };
    this.scopes = analyze(program as never, options).scopes;
    this.top = this.scopes[1] as Scope;
    for (const scope of this.scopes) for (const each of scope.references) this.references.set(each.identifier, each);
  }

  /** Whether the name is a use of a variable, and not a key, a label or a declaration. */
  isRead(node: Identifier): boolean {
    return this.references.get(node)?.isRead() ?? false;
  }

  variableOf(node: Identifier): Variable | undefined {
    return (this.references.get(node)?.resolved as Variable) ?? undefined;
  }

  /** It is assigned, and more than one function can reach it. */
  isShared({ references, scope, defs }: Variable): boolean {
    const [def] = defs;
    if (def?.parent?.type === "VariableDeclaration" && def.parent.kind === "const") return false;
    const isOnce = def?.parent?.type !== "VariableDeclaration" || def.parent.kind === "let" || scope === this.top;
    const isAssigned = references.some((each) => each.isWrite() && !(each.init && isOnce));
    return isAssigned && references.some((each) => each.from.variableScope !== scope.variableScope);
  }

  /** For a variable that the compiler has made of an import, what is imported. */
  importOf(variable: Variable | undefined): string | undefined {
    const declarator =
      variable?.scope === this.top &&
      variable.references.filter((each) => each.isWrite()).length === 1 &&
      variable.defs[0]?.node;
    const text = declarator ? this.code.slice(spanOf(declarator).start, spanOf(declarator).end) : "";
    return /^[\w$]+ = (?:__xinuwin\.importOnce\(__toESM, |__toESM\()?require\("([^"]*)"\)(?:(?:, 1)?\))?$/.exec(
      text,
    )?.[1];
  }

  /** Whether the expression is a name such as `Math.max` or `assert.equal`, which is no part of the program's memory. */
  isConstant(node: AnyNode): boolean {
    if (node.type === "MemberExpression") return !node.computed && !node.optional && this.isConstant(node.object);
    if (node.type !== "Identifier") return false;
    const variable = this.variableOf(node);
    return variable ? STATELESS_PACKAGES.test(this.importOf(variable) ?? "") : STATELESS.has(node.name);
  }

  /** Whether this one node reaches state that no variable of the program's leads to. */
  reachesOutside(node: AnyNode): boolean {
    if (node.type === "CallExpression" && node.callee.type === "Identifier" && node.callee.name === "require") {
      const name = String(Object(node.arguments[0]).value);
      return !name.startsWith(".") && !STATELESS_PACKAGES.test(name);
    }
    if (node.type !== "Identifier" || !this.references.has(node) || this.variableOf(node)) return false;
    return !STATELESS.has(node.name) && node.name !== "module" && node.name !== "exports";
  }

  /** The variables from outside `span` that are used in it. Those at the top of the file need no capturing. */
  capturedBy(span: Span): Variable[] {
    const captured = new Set<Variable>();
    const visit = (node: AnyNode): void => {
      const variable = node.type === "Identifier" ? this.variableOf(node) : undefined;
      const isOutside = variable && !contains(span, spanOf(variable.identifiers[0] ?? variable.scope.block).start);
      if (variable && isOutside && variable.scope !== this.top) captured.add(variable);
      for (const child of childrenOf(node)) visit(child);
    };
    visit(span as AnyNode);
    return [...captured];
  }

  /** The variables of `fn` that have a value at `offset`, and may yet be used. `loops` are those around it. */
  liveAt(fn: AnyNode, offset: number, loops: Span[]): Variable[] {
    const around = this.scopes.filter(
      (scope) => scope.variableScope.block === (fn as unknown) && contains(spanOf(scope.block), offset),
    );
    return around.flatMap(({ variables, block }) => {
      const again = loops.find((loop) => loop.start >= spanOf(block).start)?.start ?? offset;
      const isUsed = (variable: Variable): boolean =>
        variable.references.some(
          (each) =>
            spanOf(each.identifier).start >= Math.min(again, offset) && (each.isRead() || this.isShared(variable)),
        );
      return variables.filter((variable) => hasValue(variable, offset) && isUsed(variable));
    });
  }
}

function hasValue({ defs: [def] }: Variable, offset: number): boolean {
  const isLexical =
    def?.type === "ClassName" || (def?.parent?.type === "VariableDeclaration" && def.parent.kind !== "var");
  return !isLexical || spanOf(def.node).end <= offset;
}

/** Which of `this`, `arguments`, `super` and `new.target` are used in `node`, or in an arrow inside it. */
export function lexicalsOf(node: AnyNode, found = new Set<string>()): Set<string> {
  for (const child of childrenOf(node)) {
    const target = Object(child).left ?? (child.type === "UpdateExpression" ? child.argument : undefined);
    if (child.type === "ThisExpression" || child.type === "Super") found.add("this");
    if (child.type === "Super") found.add(node.type === "CallExpression" ? "super()" : "super");
    if (target?.object?.type === "Super" && /Assign|Update/.test(child.type)) found.add("super()");
    if (child.type === "MetaProperty") found.add("new.target");
    if (child.type === "Identifier" && (child.name === "arguments" || child.name === "eval")) found.add(child.name);
    const hasItsOwn = /^(FunctionExpression|FunctionDeclaration|PropertyDefinition|StaticBlock)$/.test(child.type);
    if (!hasItsOwn) lexicalsOf(child, found);
  }
  return found;
}
