// `constructor(public size: number)` makes a field. esbuild declares it before the class's other fields, and their
// order shows wherever an object is printed. sucrase has only put `;this.size = size;` in the constructor.

import { keyOf, parentOf, walk } from "../syntax.ts";
import type { Draft } from "./draft.ts";

export function declareParameterFields({ tree, code, source, text }: Draft): void {
  const modified = source.matchAll(/\b(?:public|protected|private|readonly|override)\s+(?=([\p{ID_Continue}$]+))/gu);
  const names = new Set(Array.from(modified, ([, name]) => name));
  walk(tree, {
    MethodDefinition(method) {
      const classBody = parentOf(method);
      if (method.kind !== "constructor" || !classBody) return;
      const { params, body } = method.value;
      for (const param of params) {
        const name = keyOf(param.type === "AssignmentPattern" ? param.left : param);
        const isAssigned = body.body.some(({ start }) => code.startsWith(`;this.${name} = ${name}`, start - 1));
        if (names.has(name) && isAssigned) text.appendLeft(classBody.start + 1, `${name};`);
      }
    },
  });
}
