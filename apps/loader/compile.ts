// Turns one of the user's files into a function. Calling that again gives a fresh copy of the module.

import { createRequire, SourceMap } from "node:module";
import { extname, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { compileFunction } from "node:vm";
import type { Loader, TransformFailure } from "esbuild";
import { UsageError } from "../errors.ts";
import { MB, readText } from "../files.ts";

export const MAX_SOURCE_SIZE = 16 * MB;

const LOADERS: Record<string, Loader> = { ".js": "js", ".mjs": "js", ".cjs": "js", ".json": "json" };

/** What a module is given, besides the globals. */
export interface ModuleScope {
  module: { exports: unknown };
  exports: unknown;
  require(specifier: string): unknown;
  console: Console;
}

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
  return short.startsWith("..") && short.length > path.length ? path : short;
}

export function compile(path: string): Compiled {
  const source = readText(shortPath(path), MAX_SOURCE_SIZE);
  const { code, map } = transform(path, source);
  const names = ["module", "exports", "require", "console"] as const;
  const run = compileFunction(code, [...names], { filename: path });
  let sourceMap: SourceMap | undefined;
  return {
    source,
    code,
    evaluate: (scope) => run(...names.map((name) => scope[name])),
    lineAt(line, column) {
      sourceMap ??= new SourceMap(JSON.parse(map));
      const entry = sourceMap.findEntry(line - 1, column - 1);
      return "originalLine" in entry ? entry.originalLine + 1 : line;
    },
  };
}

function transform(path: string, source: string): { code: string; map: string } {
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
      define: { "import.meta.url": JSON.stringify(pathToFileURL(path).href) },
    });
  } catch (error) {
    const [first] = (error as TransformFailure).errors ?? [];
    if (!first) throw error;
    const where = `${shortPath(path)}:${first.location?.line ?? 1}`;
    if (/"await" can only be used/.test(first.text)) {
      throw new UsageError(`${where}: await is not for kernel calls: write yield* instead`, 1);
    }
    if (/"yield"/.test(first.text)) {
      throw new UsageError(`${where}: yield* in a function that is not a generator: write function* for function`, 1);
    }
    throw new UsageError(`${where}: syntax error: ${first.text}`);
  }
}
