// The names that a file expects of "xinuwin".

import type { AnyNode, Program } from "acorn";
import { childrenOf } from "./text.ts";

export interface Use {
  name: string;
  offset: number;
}

/** The compiler has made a variable for the whole package, with a name that nothing hides. Each use is a member of it. */
export function namesUsed(code: string, program: Program): Use[] {
  const packages = new Set<string>();
  const uses: Use[] = [];
  function visit(node: AnyNode): void {
    if (node.type === "MemberExpression" && !node.computed && packages.has(Object(node.object).name))
      uses.push({ name: Object(node.property).name, offset: node.start });
    for (const child of childrenOf(node)) visit(child);
  }
  for (const [, name = ""] of code.matchAll(/^(?:var|const) ([\w$]+) = .*\brequire\("xinuwin"\)/gm)) packages.add(name);
  visit(program);
  return uses;
}
