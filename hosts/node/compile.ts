// Compiling in Node: esbuild takes the types out, and `vm` makes the function.

import { readFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { extname } from "node:path";
import { pathToFileURL } from "node:url";
import { setFlagsFromString } from "node:v8";
import { compileFunction } from "node:vm";
import type { Loader, TransformFailure } from "esbuild";
import type { StackFrame } from "../../diagnosis/stacks.ts";
import { kindOfMistakeAt } from "../../languages/typescript/mistakes.ts";
import type { Host } from "../../tools/host.ts";
import { explainEsbuildFailure, requireEsbuild } from "./optional.ts";

const LOADERS: Record<string, Loader> = { ".js": "js", ".mjs": "js", ".cjs": "js", ".json": "json" };

export const translate: Host["translate"] = (source, path, replace) => {
  // Loaded only now, so that the desktop starts without it.
  const esbuild = requireEsbuild();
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
      define: { ...replace, "import.meta.url": JSON.stringify(pathToFileURL(path).href) },
    });
  } catch (error) {
    const [first] = (error as TransformFailure).errors ?? [];
    if (!first) throw explainEsbuildFailure(error);
    const { line = 1, column = 0, lineText = "" } = first.location ?? {};
    // esbuild counts its columns in bytes.
    const kind = kindOfMistakeAt(Buffer.from(lineText).subarray(column).toString());
    return { kind, problem: first.text, line, column: column + 1 };
  }
};

/** The engine compiles a function at its first call. For one in code longer than this, that could look like an endless loop. */
const MAX_LAZY_LENGTH = 2 ** 22;

export const define: Host["define"] = (code, parameters, filename) => {
  const isLong = code.length > MAX_LAZY_LENGTH;
  if (isLong) setFlagsFromString("--no-lazy");
  try {
    return compileFunction(code, parameters, { filename }) as (...args: unknown[]) => void;
  } catch (error) {
    // The engine shows the line, with carets under the place.
    const { message, stack = "" } = error as Error;
    const [, line = 1, text = "", indent = ""] = /:(\d+)\n(.*)\n(\s*)\^/.exec(stack) ?? [];
    return {
      kind: kindOfMistakeAt(text.slice(indent.length)),
      problem: message,
      line: Number(line),
      column: indent.length + 1,
    };
  } finally {
    if (isLong) setFlagsFromString("--lazy");
  }
};

const maps = new Map<string, SourceMap | undefined>();

/** The installed command is a bundle, with a source map beside it. */
export function unbundle(frame: StackFrame): StackFrame {
  const { file, line, column } = frame;
  if (!file.startsWith("file:") || !file.endsWith(".js")) return frame;
  if (!maps.has(file)) {
    try {
      maps.set(file, new SourceMap(JSON.parse(readFileSync(new URL(`${file}.map`), "utf8"))));
    } catch {
      maps.set(file, undefined);
    }
  }
  const entry = maps.get(file)?.findEntry(line - 1, column - 1);
  return entry && "originalLine" in entry
    ? { file: entry.originalSource, line: entry.originalLine + 1, column }
    : frame;
}
