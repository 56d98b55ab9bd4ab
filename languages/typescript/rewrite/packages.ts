// A file's imports of packages, "xinuwin" above all.

import type { AnyNode, Program } from "acorn";
import { importedBy, importsOf } from "../esbuild.ts";
import { keyOf, walk } from "../syntax.ts";

/**
 * New code for the declarator that `import * as x from "a-package"` has become. It copies all of the package's names,
 * which takes longer than a small program's whole run. So the copy is made once, and shared by all runs.
 */
export function importedOnce(node: AnyNode): string | undefined {
  const { holder, specifier = "", converter } = importedBy(node) ?? {};
  if (!converter || /^[./]/.test(specifier)) return undefined;
  return `${holder} = __xinuwin.importOnce(${converter}, require(${JSON.stringify(specifier)}))`;
}

/** Each use of a name that the file expects of "xinuwin", and that `api` does not have. */
export function missingNames(tree: Program, api: object): { name: string; offset: number }[] {
  // The translator has seen to it that no other variable hides one of these.
  const holders = new Set(importsOf(tree).flatMap(({ holder, specifier }) => (specifier === "xinuwin" ? holder : [])));
  const uses: { name: string; offset: number }[] = [];
  walk(tree, {
    MemberExpression({ object, property, computed, start }) {
      if (computed || object.type !== "Identifier" || !holders.has(object.name)) return;
      const name = keyOf(property);
      if (!(name in api) && name !== "default") uses.push({ name, offset: start });
    },
  });
  return uses;
}
