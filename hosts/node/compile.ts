// Turns one of the user's files into a function. Calling that again gives a fresh copy of the module.

import { createRequire, SourceMap } from "node:module";
import { extname, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { compileFunction } from "node:vm";
import type { Loader, TransformFailure } from "esbuild";
import { UsageError } from "./errors.ts";
import { MB, readText } from "./files.ts";

export const MAX_SOURCE_SIZE = 16 * MB;

const LOADERS: Record<string, Loader> = { ".js": "js", ".mjs": "js", ".cjs": "js", ".json": "json" };

/** What a module is given, besides the globals. */
export interface ModuleScope {
  module: { exports: unknown };
  exports: unknown;
  require(specifier: string): unknown;
  /** What stands in for the globals in `REPLACED`. */
  __xinuwin: object;
}

const SCOPE = ["module", "exports", "require", "__xinuwin"] as const;

/** `console` must not write on the terminal, and the others are different on every run. */
const REPLACED = { console: "console", Date: "Date", "Math.random": "random", "performance.now": "now" };
const DEFINES = Object.fromEntries(Object.entries(REPLACED).map(([name, ours]) => [name, `__xinuwin.${ours}`]));

export interface Compiled {
  source: string;
  code: string;
  evaluate(scope: ModuleScope): void;
  /** From a line and column of `code` to a line of `source`, all counted from 1. */
  lineAt(line: number, column: number): number;
}

/** A path as the user would write it. */
export function shortPath(path: string): string {
  const short = relative(process.cwd(), path);
  return short.startsWith("..") && short.length > path.length ? path : short || ".";
}

export function compile(path: string): Compiled {
  const source = readText(shortPath(path), MAX_SOURCE_SIZE);
  const { code: translated, map } = transform(path, source);
  // `import * as` copies all of a package's names, which would take longer than a small program's whole run.
  const code = translated.replace(/ = (__toESM)\((require\("[^."/][^"]*"\))/g, " = __xinuwin.importOnce($1, $2");
  let sourceMap: SourceMap | undefined;
  function lineAt(line: number, column: number): number {
    sourceMap ??= new SourceMap(JSON.parse(map));
    const entry = sourceMap.findEntry(line - 1, column - 1);
    return "originalLine" in entry ? entry.originalLine + 1 : line;
  }

  try {
    const run = compileFunction(code, [...SCOPE], { filename: path });
    return { source, code, lineAt, evaluate: (scope) => run(...SCOPE.map((name) => scope[name])) };
  } catch (error) {
    // The engine finds some errors that esbuild lets through. It shows the line, with carets under the place.
    const { message, stack = "" } = error as Error;
    const [, line = 1, text = "", indent = ""] = /:(\d+)\n(.*)\n(\s*)\^/.exec(stack) ?? [];
    const what = text.startsWith("yield", indent.length) ? '"yield"' : message;
    throw syntaxError(path, lineAt(Number(line), indent.length + 1), what);
  }
}

function syntaxError(path: string, line: number, what: string): UsageError {
  const where = `${shortPath(path)}:${line}`;
  // These two are mistakes about processes that happen to break the grammar as well.
  if (what.includes('"await" can only be used')) {
    return new UsageError(`${where}: await is not for kernel calls: write yield* instead`, 1);
  }
  if (what.includes('"yield"')) {
    return new UsageError(`${where}: yield* in a function that is not a generator: write function* for function`, 1);
  }
  return new UsageError(`${where}: syntax error: ${what}`);
}

function transform(path: string, source: string): { code: string; map: string } {
  // Starting esbuild once for each file is quicker, for a few files, than starting a thread to keep it running.
  process.env.ESBUILD_WORKER_THREADS ??= "0";
  // Loaded only now, so that the desktop starts without it.
  const esbuild: typeof import("esbuild") = createRequire(import.meta.url)("esbuild");
  try {
    return esbuild.transformSync(source, {
      loader: LOADERS[extname(path).toLowerCase()] ?? "ts",
      format: "cjs",
      target: "node20",
      sourcemap: "external",
      sourcesContent: false,
      logLevel: "silent",
      // Modules are strict, and the CommonJS that they become would not be.
      tsconfigRaw: { compilerOptions: { alwaysStrict: true } },
      define: { ...DEFINES, "import.meta.url": JSON.stringify(pathToFileURL(path).href) },
    });
  } catch (error) {
    const [first] = (error as TransformFailure).errors ?? [];
    throw first ? syntaxError(path, first.location?.line ?? 1, first.text) : error;
  }
}
