// Adds marks to assignments. `n += x` and `n++` become a read and a write, and a pattern such as
// `[a, b]` becomes one read for each of its parts.

import type { AnyNode, AssignmentExpression, Pattern, UpdateExpression } from "acorn";
import { keyOf, parentOf } from "../syntax.ts";
import { converted, mayBeObject, operation } from "./conversions.ts";
import type { Marker } from "./marker.ts";
import { type Place, placeOf } from "./places.ts";

const inOrder = (...steps: string[]): string => `(${steps.join(", ")})`;

export function rewriteAssignment(marker: Marker, node: AssignmentExpression): string {
  const { left, right, operator } = node;
  if (left.type === "ObjectPattern" || left.type === "ArrayPattern") {
    const whole = marker.temporary();
    return inOrder(`${whole} = ${marker.value(right)}`, ...assignAll(marker, left, whole, right), whole);
  }
  const place = placeOf(marker, left);
  const symbol = operator.slice(0, -1);
  const isLogical = /^(&&|\|\||\?\?)$/.test(symbol);
  const converts = symbol !== "" && !isLogical && (mayBeObject(marker, left) || mayBeObject(marker, right));
  const setup = place.isLocal ? remember(marker, node, place) : place.setup;
  if (place.isLocal && !converts) return inOrder(...setup, `${place.get()} ${operator} ${marker.value(right)}`);
  if (isLogical) return inOrder(...setup, `${place.get()} ${symbol} ${place.set(marker.value(right))}`);
  const value = (): string => marker.value(right);
  return inOrder(...setup, place.set(symbol ? operation(marker, symbol, [left, place.get], [right, value]) : value()));
}

export function rewriteUpdate(marker: Marker, node: UpdateExpression): string {
  const { argument, operator, prefix } = node;
  const place = placeOf(marker, argument);
  const update = (name: string): string => (prefix ? operator + name : name + operator);
  const setup = place.isLocal ? remember(marker, node, place) : place.setup;
  if (place.isLocal && !mayBeObject(marker, argument)) return inOrder(...setup, update(place.get()));
  const [value, result] = [marker.temporary(), marker.temporary()];
  const old = converted(marker, argument, place.get(), "number");
  return inOrder(...setup, `${value} = ${old}`, `${result} = ${update(value)}`, place.set(value), result);
}

/** If a local changes in the middle of a statement, its old value may have been used already. The state hash must have it. */
function remember(marker: Marker, node: AnyNode, place: Place): string[] {
  const isWhole = /Statement$/.test(parentOf(node)?.type ?? "");
  return marker.context.canYield && !isWhole ? [marker.got(node, place.get())] : [];
}

/** The steps that assign each part of a pattern. `source` is what the user calls the value. */
export function assignAll(marker: Marker, pattern: Pattern, value: string, source: AnyNode): string[] {
  const steps: string[] = [];
  unpack(
    marker,
    pattern,
    () => value,
    marker.textOf(source),
    steps,
    (target, take) => {
      const place = placeOf(marker, target);
      if (place.isLocal) steps.push(...remember(marker, target, place));
      steps.push(...place.setup);
      steps.push(place.set(take()));
    },
  );
  return steps;
}

/** The same as declarators, for after `const`, `let` or `var`. */
export function declareAll(marker: Marker, pattern: Pattern, value: string, text: string): string[] {
  const declarators: string[] = [];
  const steps: string[] = [];
  unpack(
    marker,
    pattern,
    () => value,
    text,
    steps,
    (target, take) => {
      const taken = take();
      declarators.push(`${keyOf(target)} = ${inOrder(...steps.splice(0), taken)}`);
    },
  );
  return steps.length > 0 ? [...declarators, `${marker.name("d")} = ${inOrder(...steps)}`] : declarators;
}

/** Handles one target of a pattern. `take` gives the code for its value, and may add steps. */
type Bind = (target: AnyNode, take: () => string) => void;

function unpack(marker: Marker, pattern: Pattern, take: () => string, text: string, steps: string[], bind: Bind): void {
  if (pattern.type === "AssignmentPattern") {
    const given = marker.temporary();
    const orDefault = (): string => `((${given} = ${take()}) === void 0 ? ${marker.value(pattern.right)} : ${given})`;
    unpack(marker, pattern.left, orDefault, text, steps, bind);
  } else if (pattern.type === "ArrayPattern") {
    const cursor = marker.temporary();
    steps.push(`${cursor} = __m.cursor(${marker.site(pattern, pattern, { text, isComputed: true })}, ${take()})`);
    for (const part of pattern.elements) {
      const next = (): string => marker.op(pattern, `${cursor}.${part?.type === "RestElement" ? "rest" : "take"}()`);
      if (part) unpack(marker, part.type === "RestElement" ? part.argument : part, next, `${text}[…]`, steps, bind);
      else steps.push(next());
    }
    steps.push(`${cursor}.close()`);
  } else if (pattern.type === "ObjectPattern") {
    const object = marker.temporary();
    // Unpacking null must throw. Reading a property does that; if the pattern starts with none, `{} =` does.
    steps.push(`${pattern.properties[0]?.type === "Property" ? "" : "{} = "}${object} = ${take()}`);
    const keys: string[] = [];
    for (const part of pattern.properties) {
      if (part.type === "RestElement") {
        bind(part.argument, () =>
          marker.op(part, `__m.copy(${marker.site(part, part, { text })}, ${object}, [${keys}])`),
        );
        continue;
      }
      const name = keyOf(part.key);
      const key = part.computed ? marker.temporary() : JSON.stringify(name);
      if (part.computed) steps.push(`${key} = ${marker.value(part.key)}`);
      keys.push(key);
      const facts = part.computed ? { text, isComputed: true } : { text: text ? `${text}.${name}` : name };
      const get = (): string => marker.op(part, `__m.get(${marker.site(part, part, facts)}, ${object}, ${key})`);
      unpack(marker, part.value, get, facts.text, steps, bind);
    }
  } else bind(pattern, take);
}
