// Translates enums as esbuild does. It puts a member's value in place of `State.HUNGRY` wherever it can work that
// value out, and so must we: with `--preempt`, each use that is left is an access to memory. sucrase has written
//
//   var State; (function (State) { const HUNGRY = 1; State[State["HUNGRY"] = HUNGRY] = "HUNGRY"; })(State || (State = {}));

import type { AnyNode, CallExpression, FunctionExpression, Identifier, MemberExpression } from "acorn";
import { type EnumMember, enumMemberAround, enumMemberOf } from "../esbuild.ts";
import { enclosing, keyOf, nodeOf, parentOf, type Span, walk } from "../syntax.ts";
import { type Folded, fold, isString, UNKNOWN } from "./constants.ts";
import type { Draft } from "./draft.ts";

/** One `enum` statement of the source. */
export interface Declaration {
  name: string;
  /** The block, or the whole file, in which it stands. Declarations of one name in one block add to one enum. */
  block: AnyNode;
  /** The `var State;`. */
  variable: Span;
  call: CallExpression;
  /** The function that fills in the members. */
  fill: FunctionExpression;
}

/** The value of each member of an enum. It is `UNKNOWN` until the member has been translated, and may stay so. */
type Values = Map<string, Folded>;

const GLOBAL_CONSTANTS = new Map([
  ["undefined", undefined],
  ["NaN", Number.NaN],
  ["Infinity", Number.POSITIVE_INFINITY],
]);

/** sucrase exports an enum once for each of its declarations, which is a syntax error. */
export function withEnumsExportedOnce(code: string): string {
  const seen = new Set<string>();
  return code.replace(/\bexport (var (\S+); \(function \(\2\))/g, (whole, rest: string, name: string) =>
    seen.size < seen.add(name).size ? whole : rest,
  );
}

export function findDeclarations({ tree, code, source }: Draft): Declaration[] {
  const names = new Set(Array.from(source.matchAll(/\benum\s+(?=([^\s{]+))/g), ([, name]) => name));
  const found: Declaration[] = [];
  walk(tree, {
    CallExpression(call) {
      const { callee: fill, start } = call;
      const block = parentOf(parentOf(call) ?? call);
      if (fill.type !== "FunctionExpression" || !fill.params[0] || !block) return;
      const name = keyOf(fill.params[0]);
      const variable = { start: start - `var ${name}; `.length, end: start - 1 };
      if (names.has(name) && code.startsWith(`var ${name}; (function (${name})`, variable.start))
        found.push({ name, block, variable, call, fill });
    },
  });
  return found;
}

/** At the top of a file, the variable is given its value where it is declared. So it does not count as shared. */
export function assignAtOnce(draft: Draft, { name, variable, call, fill }: Declaration): void {
  draft.replace({ start: variable.end - 1, end: variable.end }, " =");
  draft.replace({ start: fill.end - 1, end: call.end }, `return ${name}; })(${name} || {})`);
}

export class Enums {
  private readonly byBlock = new Map<AnyNode, Map<string, Values>>();
  private readonly byFill = new Map<AnyNode, { name: string; values: Values }>();
  private readonly variableStarts = new Set<number>();

  constructor(private readonly draft: Draft) {}

  translate(): void {
    // An enum sees the values of all the enums in the blocks around it, and of the earlier ones in its own block.
    const declarations = findDeclarations(this.draft).sort((a, b) => a.block.start - b.block.start);
    for (const each of declarations) this.declare(each);
    for (const each of declarations) this.translateMembers(each);
    walk(this.draft.tree, { MemberExpression: (use) => !this.fillAround(use) && this.inline(use) });
  }

  readonly lookUp = (node: AnyNode): Folded => {
    if (node.type === "MemberExpression") return this.valueOfMember(node);
    if (node.type !== "Identifier") return UNKNOWN;
    const owner = this.ownerOf(node);
    if (owner) return owner.values.get(node.name);
    const isGlobal = !this.draft.referenceOf(node)?.resolved;
    return isGlobal && GLOBAL_CONSTANTS.has(node.name) ? GLOBAL_CONSTANTS.get(node.name) : UNKNOWN;
  };

  private declare(declaration: Declaration): void {
    const { name, block, variable, fill } = declaration;
    const enums = this.byBlock.get(block) ?? new Map<string, Values>();
    if (block.type === "Program") assignAtOnce(this.draft, declaration);
    else this.draft.replace(variable, enums.has(name) ? ";" : `let ${name};`);
    const values: Values = enums.get(name) ?? new Map();
    for (const { key } of membersOf(fill)) values.set(key, UNKNOWN);
    this.byBlock.set(block, enums.set(name, values));
    this.byFill.set(fill, { name, values });
    this.variableStarts.add(variable.start);
  }

  private translateMembers({ name, fill }: Declaration): void {
    const { draft } = this;
    const folding = { lookUp: this.lookUp, isInEnum: true };
    for (const { key, value, start, end } of membersOf(fill)) {
      const folded = fold(value, folding);
      const [before, after] = enumMemberAround(name, key, isString(value, folding));
      if (typeof folded === "string" || typeof folded === "number") {
        this.byFill.get(fill)?.values.set(key, folded);
        draft.replace({ start, end }, before + literalOf(folded) + after);
        continue;
      }
      walk(value, { Identifier: (use) => this.inline(use), MemberExpression: (use) => this.inline(use) });
      draft.replace({ start, end: value.start }, before);
      draft.replace({ start: value.end, end }, after);
    }
  }

  /** `use` may be `State.HUNGRY`, or inside the enum just `HUNGRY`. */
  private inline(use: Identifier | MemberExpression): void {
    const owner = use.type === "Identifier" ? this.ownerOf(use) : undefined;
    const value = this.lookUp(use);
    const isConstant = (typeof value === "string" || typeof value === "number") && !isChanged(use);
    if (use.type === "MemberExpression" && isConstant) this.draft.replace(use, literalOf(value));
    if (use.type === "Identifier" && owner)
      this.draft.replaceName(use, isConstant ? literalOf(value) : `${owner.name}.${use.name}`);
  }

  private valueOfMember({ object, property, computed, optional }: MemberExpression): Folded {
    const values = object.type === "Identifier" && !optional ? this.enumNamed(object) : undefined;
    if (!values) return UNKNOWN;
    const key = computed ? fold(property, { lookUp: () => UNKNOWN, isInEnum: false }) : keyOf(property);
    return (typeof key === "string" ? values.get(key) : undefined) ?? UNKNOWN;
  }

  /** The enum that the name refers to, unless a variable in between hides it. */
  private enumNamed(name: Identifier): Values | undefined {
    const block = enclosing(name, (each): each is AnyNode => this.byBlock.get(each)?.has(name.name) ?? false);
    const home = block && this.homeOf(name);
    const isHidden = home && !this.byFill.has(home) && home.start > (block?.start ?? 0);
    return block && !isHidden ? this.byBlock.get(block)?.get(name.name) : undefined;
  }

  /** The enum of which this bare name is a member, if the name stands inside that enum. */
  private ownerOf(name: Identifier): { name: string; values: Values } | undefined {
    const fill = this.fillAround(name);
    const owner = fill && this.byFill.get(fill);
    return fill && owner?.values.has(name.name) && (this.homeOf(name)?.start ?? 0) <= fill.start ? owner : undefined;
  }

  private fillAround(node: AnyNode): AnyNode | undefined {
    return this.byFill.size > 0 ? enclosing(node, (each): each is AnyNode => this.byFill.has(each)) : undefined;
  }

  /** The function or block that declares the variable. Returns nothing for a global, and for the `var` of an enum. */
  private homeOf(name: Identifier): AnyNode | undefined {
    const variable = this.draft.referenceOf(name)?.resolved;
    const isUsers = variable?.defs.some(({ parent }) => !parent || !this.variableStarts.has(nodeOf(parent).start));
    return variable && isUsers ? nodeOf(variable.scope.block) : undefined;
  }
}

/** Each has the span of its one or two statements: where the key can be a variable, sucrase makes a `const` first. */
function membersOf({ body: { body } }: FunctionExpression): (EnumMember & Span)[] {
  return body.flatMap((statement, index) => {
    const [member, before] = [enumMemberOf(statement), body[index - 1]];
    if (!member) return [];
    const value = before?.type === "VariableDeclaration" ? before.declarations[0]?.init : undefined;
    return {
      ...member,
      value: value ?? member.value,
      start: (value && before ? before : statement).start,
      end: statement.end,
    };
  });
}

/** Whether the expression is assigned or deleted, and not read. */
function isChanged(node: AnyNode): boolean {
  const parent = parentOf(node);
  if (!parent) return false;
  if (parent.type === "Property") return parent.value === node && parentOf(parent)?.type === "ObjectPattern";
  if (parent.type === "UnaryExpression") return parent.operator === "delete";
  const isLeft = /^(Assignment|ForIn|ForOf)/.test(parent.type) && "left" in parent && parent.left === node;
  return isLeft || ["UpdateExpression", "ArrayPattern", "RestElement"].includes(parent.type);
}

export function literalOf(value: string | number): string {
  return `(${typeof value === "string" ? JSON.stringify(value) : Object.is(value, -0) ? "-0" : value})`;
}
