// The code that the rewriter adds has variables of its own, such as `__m` and `__t1`. A variable of the user's with
// such a name makes way: it gets a `$` at its end, which a trace does not show.

import type { AnyNode, Program } from "acorn";
import { analyze } from "eslint-scope";
import MagicString from "magic-string";
import { isShorthand, nodeOf } from "../syntax.ts";

const OURS = /^__([a-z]\d*|xinuwin)\$*$/;
const MAY_CLASH = /\b__([a-z]\d*\b|xinuwin\b(?!\.))/;

/** `parse` is called only if there is need, and must give `ranges`. */
export function withOurNamesFree(code: string, parse: () => Program): string {
  if (!MAY_CLASH.test(code)) return code;
  const { scopes } = analyze(parse() as never, {
    ecmaVersion: 2022,
    nodejsScope: true,
    impliedStrict: true,
    optimistic: true,
  });
  const uses = new Map<number, [AnyNode, string]>();
  for (const { name, identifiers, references } of scopes.flatMap(({ variables }) => variables)) {
    if (!OURS.test(name)) continue;
    for (const node of [...identifiers, ...references.map(({ identifier }) => identifier)].map(nodeOf))
      uses.set(node.start, [node, name]);
  }
  const text = new MagicString(code);
  for (const [node, name] of uses.values()) text.appendLeft(node.end, isShorthand(node) ? `: ${name}$` : "$");
  return text.toString();
}

/** The name that the user wrote. */
export const nameAsWritten = (name: string): string => (OURS.test(name) ? name.replace(/\$$/, "") : name);
