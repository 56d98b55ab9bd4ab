// Compiling in the page. esbuild is too large for it, so sucrase takes the types out and `modules.ts` makes CommonJS.
// The result has the shape of esbuild's, which the loader's rewriting expects, and makes the same accesses to memory.

import type { BadSyntax, LanguageHost, Translation } from "../../host.ts";
import { parseCode } from "../rewrite/text.ts";
import { Draft } from "./draft.ts";
import { inlineEnums } from "./enums.ts";
import { declareParameterFields } from "./fields.ts";
import { replaceGlobals } from "./globals.ts";
import { type HeadLine, toCommonJs } from "./modules.ts";

/** The loader knows two mistakes by esbuild's words for them. */
const REWORDED: [RegExp, string][] = [
  [/\byield\b/, '"yield"'],
  [/\bawait\b/, '"await" can only be used inside an "async" function'],
];

type Sucrase = typeof import("sucrase");

/** The host loads sucrase only when there is something to translate. */
export function translatorWith(loadSucrase: () => Sucrase): LanguageHost["translate"] {
  return (source, path, replace) => translate(loadSucrase(), source, path, replace);
}

function translate(
  sucrase: Sucrase,
  source: string,
  path: string,
  replace: Record<string, string>,
): Translation | BadSyntax {
  try {
    if (/\.json$/i.test(path)) return withHead([], `module.exports = ${JSON.stringify(JSON.parse(source))};`);
    const code = /\.[cm]?js$/i.test(path) ? source : withoutTypes(sucrase, source);
    const namespace = findNamespace(source, code);
    if (namespace)
      return { problem: "the page has no namespaces; use a file or an object", line: namespace, column: 1 };
    const draft = new Draft(code);
    inlineEnums(draft, source);
    declareParameterFields(draft, source);
    replaceGlobals(draft, replace, path);
    return withHead(toCommonJs(draft), draft.toString());
  } catch (error) {
    return badSyntaxOf(error);
  }
}

/** Each line stays where it was. */
function withoutTypes(sucrase: Sucrase, source: string): string {
  return sucrase.transform(source, { transforms: ["typescript"], disableESTransforms: true }).code;
}

/** sucrase drops a namespace without a word, whatever is in it. Gives its line. */
function findNamespace(source: string, code: string): number {
  const [opening, kept] = [/^\s*(export\s+)?(namespace|module)\s+[\w$.]+\s*(\{|$)/, code.split("\n")];
  return source.split("\n").findIndex((line, index) => opening.test(line) && !opening.test(kept[index] ?? "")) + 1;
}

/** Only lines are ever looked up in the map. */
function withHead(head: HeadLine[], body: string): Translation {
  const lines = [...head.map(({ line }) => line - 1), ...body.split("\n").keys()];
  const map = { version: 3, sources: [""], names: [], mappings: lines.map((line) => [[0, 0, line, 0]]) };
  return { code: [...head.map(({ text }) => text), body].join("\n"), map: JSON.stringify(map) };
}

function badSyntaxOf(error: unknown): BadSyntax {
  const { message, loc } = Object(error);
  const problem = REWORDED.find(([words]) => words.test(message))?.[1] ?? String(message).replace(/ \(\d+:\d+\)$/, "");
  return { problem, line: loc?.line ?? 1, column: (loc?.column ?? 0) + 1 };
}

export const define: LanguageHost["define"] = (code, parameters, path) => {
  try {
    // The engine does not say where a mistake is, and the code must not be able to close the function around it.
    parseCode(code);
    // biome-ignore lint/security/noGlobalEval: running the user's program is what this worker is for
    return globalThis.eval(`(function (${parameters}) {${code}\n})\n//# sourceURL=${path}`);
  } catch (error) {
    return badSyntaxOf(error);
  }
};
