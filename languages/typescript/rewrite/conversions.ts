// An operator converts an object to a number or a string, and that reads shared memory. So the new code looks at each
// operand first, and lets the runtime convert one that is an object. An operand that can never be one is left alone.

import type { AnyNode, BinaryExpression } from "acorn";
import type { Hint } from "../runtime/conversions.ts";
import { nodeOf, parentOf } from "../syntax.ts";
import type { Marker } from "./marker.ts";
import { kindOf, type Scopes, type Variable } from "./scopes.ts";

/** An operand in the old code, and the new code that gives its value. */
export type Operand = [node: AnyNode, make: () => string];

/** Finds the expressions whose value is never an object. */
export class Primitives {
  private readonly variables = new Map<Variable, boolean>();

  constructor(private readonly scopes: Scopes) {}

  has(node: AnyNode): boolean {
    switch (node.type) {
      case "Literal":
        return !node.regex;
      case "BinaryExpression":
      case "UnaryExpression":
      case "UpdateExpression":
      case "TemplateLiteral":
        return true;
      case "Identifier": {
        const variable = this.scopes.variableOf(node);
        return variable ? this.hasVariable(variable) : ["undefined", "NaN", "Infinity"].includes(node.name);
      }
      default:
        return false;
    }
  }

  private hasVariable(variable: Variable): boolean {
    if (!this.variables.has(variable)) {
      // This is the answer for a variable whose value comes round to itself.
      this.variables.set(variable, false);
      const writes = variable.references.filter((each) => each.isWrite());
      const isDeclared = kindOf(variable) !== undefined && variable.defs.length === 1;
      this.variables.set(variable, isDeclared && writes.every(({ identifier }) => this.isGivenOne(nodeOf(identifier))));
    }
    return this.variables.get(variable) as boolean;
  }

  private isGivenOne(name: AnyNode): boolean {
    const parent = parentOf(name);
    if (parent?.type === "VariableDeclarator") return parent.init ? this.has(parent.init) : false;
    if (parent?.type !== "AssignmentExpression") return parent?.type === "UpdateExpression";
    return !["=", "&&=", "||=", "??="].includes(parent.operator) || this.has(parent.right);
  }
}

export function mayBeObject(marker: Marker, node: AnyNode): boolean {
  return !marker.hasOldMarks && !marker.primitives.has(node);
}

/** Code for `value`, converted if it is an object. */
export function converted(marker: Marker, node: AnyNode, value: string, hint: Hint): string {
  if (!mayBeObject(marker, node)) return value;
  const kept = marker.operand(0);
  return convertedIf(marker, `__m.isObject(${kept} = ${value})`, node, kept, hint);
}

function convertedIf(marker: Marker, test: string, node: AnyNode, name: string, hint: Hint): string {
  return `(${test} ? ${marker.op(node, `__m.primitive(${marker.site(node)}, ${name}, "${hint}")`)} : ${name})`;
}

/** Returns nothing if the operator converts neither operand. */
export function rewriteBinary(marker: Marker, { operator, left, right }: BinaryExpression): string | undefined {
  if (["===", "!==", "instanceof", "in"].includes(operator)) return undefined;
  if (!mayBeObject(marker, left) && !mayBeObject(marker, right)) return undefined;
  if (isLoose(operator) && [left, right].some((each) => each.type === "Literal" && each.raw === "null"))
    return undefined;
  return operation(marker, operator, [left, () => marker.value(left)], [right, () => marker.value(right)]);
}

const isLoose = (operator: string): boolean => operator === "==" || operator === "!=";

/** Code for a binary operator that converts its operands. */
export function operation(
  marker: Marker,
  operator: string,
  [left, makeLeft]: Operand,
  [right, makeRight]: Operand,
): string {
  const hint = operator === "+" || isLoose(operator) ? "default" : "number";
  if (marker.hasOldMarks || (!isLoose(operator) && (!mayBeObject(marker, left) || right.type === "Literal")))
    return `${converted(marker, left, makeLeft(), hint)} ${operator} ${converted(marker, right, makeRight(), hint)}`;

  // JavaScript works out both operands before it converts either.
  const { context } = marker;
  const leftValue = makeLeft();
  const [first, second] = [marker.operand(++context.operands), marker.operand(0)];
  const rightValue = makeRight();
  context.operands--;
  function operand(node: AnyNode, name: string, other: string): string {
    const test = isLoose(operator) ? `__m.isConverted(${name}, ${other})` : `__m.isObject(${name})`;
    return mayBeObject(marker, node) ? convertedIf(marker, test, node, name, hint) : name;
  }
  const result = `${operand(left, first, second)} ${operator} ${operand(right, second, first)}`;
  return `(${first} = ${leftValue}, ${second} = ${rightValue}, ${result})`;
}
