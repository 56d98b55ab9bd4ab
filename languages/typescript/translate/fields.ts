// `constructor(public size: number)` makes a field. esbuild declares it before the class's others, and the order of
// fields shows wherever an object is printed. sucrase has only put `;this.size = size;` in the constructor.

import type { Draft } from "./draft.ts";

export function declareParameterFields(draft: Draft, source: string): void {
  const marked = source.matchAll(/\b(?:public|protected|private|readonly)\s+(?:override\s+)?(?=([\w$]+))/g);
  const names = new Set(Array.from(marked, ([, name]) => name));
  for (const [node, classBody] of names.size > 0 ? draft.parents : []) {
    if (node.type !== "MethodDefinition" || node.kind !== "constructor") continue;
    const assigned = draft.code.slice(node.start, node.end).matchAll(/;this\.([\w$]+) = \1(?=;)/g);
    for (const [, name] of assigned) if (names.has(name)) draft.insert(classBody.start + 1, `${name};`);
  }
}
