// Constant folding: working out the value of an expression while compiling. We fold what esbuild folds and no more,
// for a member of an enum that is folded is no access to memory, and code that is dropped makes no variable shared.

import type { AnyNode, BinaryExpression, LogicalExpression, UnaryExpression } from "acorn";
import { isFunction, walk } from "../syntax.ts";
import type { Draft } from "./draft.ts";

export type Constant = string | number | boolean | null | undefined;

/** The result for an expression that is not constant. */
export const UNKNOWN = Symbol("unknown");
export type Folded = Constant | typeof UNKNOWN;

export interface Folding {
  /** The value of a name, or of a member such as `Color.RED`. */
  lookUp(node: AnyNode): Folded;
  /** Arithmetic and templates are folded only inside an enum. */
  isInEnum: boolean;
}

const CALCULATIONS: Record<string, (a: number, b: number) => number | boolean> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "%": (a, b) => a % b,
  "**": (a, b) => a ** b,
  "<<": (a, b) => a << b,
  ">>": (a, b) => a >> b,
  ">>>": (a, b) => a >>> b,
  "&": (a, b) => a & b,
  "|": (a, b) => a | b,
  "^": (a, b) => a ^ b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

export function fold(node: AnyNode, folding: Folding): Folded {
  switch (node.type) {
    case "Literal":
      return node.value instanceof RegExp || typeof node.value === "bigint" ? UNKNOWN : node.value;
    case "Identifier":
    case "MemberExpression":
      return folding.lookUp(node);
    case "TemplateLiteral": {
      const parts = node.expressions.map((each) => (folding.isInEnum ? asText(fold(each, folding)) : undefined));
      if (parts.includes(undefined)) return UNKNOWN;
      return node.quasis.map(({ value }, index) => value.cooked + (parts[index] ?? "")).join("");
    }
    case "UnaryExpression":
      return foldUnary(node, folding);
    case "BinaryExpression":
      return foldBinary(node, folding);
    case "LogicalExpression": {
      const left = fold(node.left, folding);
      return left === UNKNOWN || skipsRight(node.operator, left) ? left : fold(node.right, folding);
    }
    default:
      return UNKNOWN;
  }
}

function foldUnary({ operator, argument }: UnaryExpression, folding: Folding): Folded {
  const value = fold(argument, folding);
  if (value === UNKNOWN) return UNKNOWN;
  const isNumeric = typeof value !== "string" || String(Number(value) | 0) === value;
  const results: Record<string, Folded> = {
    "+": isNumeric ? Number(value) : UNKNOWN,
    "-": isNumeric ? -Number(value) : UNKNOWN,
    "~": isNumeric && folding.isInEnum ? ~Number(value) : UNKNOWN,
    "!": !value,
    typeof: typeof value,
    void: undefined,
    delete: UNKNOWN,
  };
  return results[operator];
}

function foldBinary({ operator, left, right }: BinaryExpression, folding: Folding): Folded {
  // The right side comes first, for a long sum leans to the left, and one unknown part settles it.
  const b = fold(right, folding);
  const a = b === UNKNOWN ? b : fold(left, folding);
  if (a === UNKNOWN || b === UNKNOWN) return UNKNOWN;
  const isStrict = operator.length === 3 || typeof a === typeof b;
  if (/^[=!]==?$/.test(operator) && isStrict) return (a === b) === operator.startsWith("=");
  const calculate = folding.isInEnum ? CALCULATIONS[operator] : undefined;
  if (typeof a === "number" && typeof b === "number") return calculate?.(a, b) ?? UNKNOWN;
  // Two strings can be compared too.
  if (typeof a === "string" && typeof b === "string" && /^[<>]=?$/.test(operator))
    return calculate?.(Number(a > b), Number(a < b)) ?? UNKNOWN;
  const texts = [a, b].map(asText);
  const isJoined = operator === "+" && (typeof a === "string" || typeof b === "string");
  return isJoined && !texts.includes(undefined) ? texts.join("") : UNKNOWN;
}

/** esbuild turns no fraction into text, and no number of more than 32 bits. */
function asText(value: Folded): string | undefined {
  const isHard = typeof value === "number" && Number.isFinite(value) && value !== (value | 0);
  return value === UNKNOWN || isHard ? undefined : String(value);
}

function skipsRight(operator: LogicalExpression["operator"], left: unknown): boolean {
  return operator === "??" ? left !== null && left !== undefined : Boolean(left) === (operator === "||");
}

/** Whether the value is sure to be a string, even if it is not constant. */
export function isString(node: AnyNode, folding: Folding): boolean {
  const test = (part: AnyNode): boolean => isString(part, folding);
  switch (node.type) {
    case "TemplateLiteral":
      return true;
    case "UnaryExpression":
      return node.operator === "typeof";
    case "BinaryExpression":
      return node.operator === "+" && (test(node.left) || test(node.right));
    case "ConditionalExpression":
      return test(node.consequent) && test(node.alternate);
    case "LogicalExpression": {
      const left = fold(node.left, folding);
      if (left !== UNKNOWN) return test(skipsRight(node.operator, left) ? node.left : node.right);
      return test(node.left) && (node.operator === "??" || test(node.right));
    }
    default:
      return typeof fold(node, folding) === "string";
  }
}

/** Drops the right side of `false && f()` and its like, which can never run. */
export function dropDeadOperands(draft: Draft, lookUp: Folding["lookUp"]): void {
  function isDead({ operator, left }: LogicalExpression): boolean {
    const value = fold(left, { lookUp, isInEnum: false });
    if (value !== UNKNOWN) return skipsRight(operator, value);
    if (isFunction(left) || /^(Object|Array|Class)Expression$/.test(left.type)) return operator !== "&&";
    if (left.type === "LogicalExpression" && left.operator === operator && operator !== "??")
      return isDead(left) || isDead({ ...left, left: left.right });
    // The result of an operator is never null.
    return operator === "??" && /^(Binary|Update|Unary)Expression$/.test(left.type) && !isVoid(left);
  }
  walk(draft.tree, { LogicalExpression: (node) => isDead(node) && draft.replace(node.right, "0") });
}

const isVoid = (node: AnyNode): boolean => node.type === "UnaryExpression" && node.operator === "void";
