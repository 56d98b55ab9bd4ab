// The page's translator. esbuild is too large for a page, so sucrase takes the types out and the files of this folder
// do the rest. The result must make the same calls and accesses as esbuild's, or a recording that is made in the page
// would not replay under the command. The tests in test/web/ compare the two.

import { getLineInfo } from "acorn";
import type { BadSyntax, LanguageHost, Translation } from "../../host.ts";
import { badSyntaxOf } from "../mistakes.ts";
import { enclosing, isFunction, keyOf, parseCode, walk } from "../syntax.ts";
import { dropDeadOperands } from "./constants.ts";
import { Draft } from "./draft.ts";
import { Enums, withEnumsExportedOnce } from "./enums.ts";
import { declareParameterFields } from "./fields.ts";
import { inlineEnumsAsFirstPage } from "./first-page.ts";
import { replaceGlobals } from "./globals.ts";
import { Modules } from "./modules.ts";
import { numberHidingNames } from "./names.ts";

type Sucrase = typeof import("sucrase");

/** The host loads sucrase only when there is something to translate. For `isAsFirstPage`, see first-page.ts. */
export function translatorWith(loadSucrase: () => Sucrase, isAsFirstPage = false): LanguageHost["translate"] {
  return (source, path, replace) => {
    let code = source;
    try {
      if (/\.json$/i.test(path)) return translateJson(source);
      const isTypeScript = !/\.[cm]?js$/i.test(path);
      if (isTypeScript) code = withoutTypes(loadSucrase(), source);
      const namespace = findNamespace(source, code);
      if (namespace) return namespace;
      const draft = new Draft(code, source, isTypeScript);
      return findAwaitAtTop(draft) ?? edit(draft, path, replace, isAsFirstPage);
    } catch (error) {
      return badSyntaxOf(error, code);
    }
  };
}

function edit(draft: Draft, path: string, replace: Record<string, string>, isAsFirstPage: boolean): Translation {
  const modules = new Modules(draft, isAsFirstPage);
  declareParameterFields(draft);
  if (!isAsFirstPage) numberHidingNames(draft);
  replaceGlobals(draft, replace, path);
  modules.replaceImportedNames();
  if (isAsFirstPage) inlineEnumsAsFirstPage(draft);
  else {
    const enums = new Enums(draft);
    constructUnicodePatterns(draft);
    enums.translate();
    dropDeadOperands(draft, enums.lookUp);
  }
  modules.replaceStatements();
  return draft.finish();
}

function withoutTypes(sucrase: Sucrase, source: string): string {
  for (let text = source; ; ) {
    try {
      const { code } = sucrase.transform(text, { transforms: ["typescript"], disableESTransforms: true });
      return withEnumsExportedOnce(code);
    } catch (error) {
      // sucrase cannot read a `yield` without a value in `f(yield)`. So we give it one, and try again.
      const { pos = 0 } = error as { pos?: number };
      if (!/\byield\s*$/.test(text.slice(0, pos)) || !/[),\]:]/.test(text.charAt(pos))) throw error;
      text = `${text.slice(0, pos)} undefined${text.slice(pos)}`;
    }
  }
}

/** esbuild makes a call of `/\p{L}/u`, for Node's tables of Unicode may be out of date. A call can be a mark. */
function constructUnicodePatterns(draft: Draft): void {
  walk(draft.tree, {
    Literal({ regex, start, end }) {
      // It does not look inside square brackets.
      const outside = regex?.pattern.replace(/\\[^p]|\[(?:\\.|[^\\\]])*\]/gi, "") ?? "";
      if (!regex || !/[uv]/.test(regex.flags) || !/\\p\{/i.test(outside)) return;
      draft.replace({ start, end }, `(new RegExp(${JSON.stringify(regex.pattern)}, "${regex.flags}"))`);
    },
  });
}

function translateJson(source: string): Translation {
  // This refuses what is JavaScript but no JSON.
  JSON.parse(source);
  const draft = new Draft(`module.exports = ${source}`, source, false);
  // In JavaScript this one key would set the object's prototype.
  walk(draft.tree, { Property: ({ key }) => keyOf(key) === "__proto__" && draft.replace(key, '["__proto__"]') });
  return draft.finish();
}

/** sucrase drops a namespace without a word, whatever is in it. */
function findNamespace(source: string, code: string): BadSyntax | undefined {
  const [opening, kept] = [/^\s*(export\s+)?(namespace|module)\s+[\w$.]+\s*(\{|$)/, code.split("\n")];
  const line =
    source.split("\n").findIndex((text, index) => opening.test(text) && !opening.test(kept[index] ?? "")) + 1;
  const problem = "the page has no namespaces; use a file or an object";
  return line > 0 ? { kind: "other", problem, line, column: 1 } : undefined;
}

/** A module may have `await` outside all functions, but the CommonJS that it becomes may not. */
function findAwaitAtTop({ tree, code }: Draft): BadSyntax | undefined {
  let found: BadSyntax | undefined;
  walk(tree, {
    AwaitExpression(node) {
      if (enclosing(node, isFunction)) return;
      const { line, column } = getLineInfo(code, node.start);
      found ??= { kind: "misplaced await", problem: "await outside a function", line, column: column + 1 };
    },
  });
  return found;
}

export const define: LanguageHost["define"] = (code, parameters, path) => {
  try {
    // The engine does not say where a mistake is, and the code must not be able to close the function around it.
    parseCode(code);
    // biome-ignore lint/security/noGlobalEval: running the user's program is what this worker is for
    return globalThis.eval(`(function (${parameters}) {${code}\n})\n//# sourceURL=${path}`);
  } catch (error) {
    return badSyntaxOf(error, code);
  }
};
