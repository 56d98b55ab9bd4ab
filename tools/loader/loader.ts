// Loads users' programs. Each file is compiled once and evaluated afresh for each run, so that its
// module-level variables start again: rewinding and exploring depend on that.

import { createHash } from "node:crypto";
import { statSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, isAbsolute, relative, resolve } from "node:path";
import { type Compiled, compile, shortPath } from "../../hosts/node/compile.ts";
import { UsageError } from "../../hosts/node/errors.ts";
import * as xinuwin from "../../index.ts";
import type { Body } from "../../kernel/processes.ts";
import { type Locate, parseStack } from "../../kernel/stacks.ts";
import { endsInTime, STUCK_MS } from "../run/guard.ts";
import { API } from "./api.ts";
import { watchGlobals, withConsole } from "./globals.ts";

/** Where the program's `console.log` goes. */
export type Print = (text: string) => void;

/**
 * How long the top of a file may run, in milliseconds. A caller that guards against loops itself says
 * `careful`; or `quick`, to do without `console.log` and the note that each call makes of its line.
 */
export type Care = number | "careful" | "quick";

/** What one evaluation of the program shares. */
interface Scope {
  modules: Map<string, { exports: unknown }>;
  globals: object;
  api: object;
}

/** One program: an entry file, and those that it imports. */
export class Loader {
  /** By absolute path. */
  readonly files = new Map<string, Compiled>();
  readonly path: string;
  /** Set once the program has used something that will be different next time, such as `Math.random`. */
  impurity: string | undefined;
  private digest: string | undefined;
  private readonly resolved = new Map<string, string>();
  private readonly watched = watchGlobals((what, stack) => {
    this.impurity ??= `it uses ${what} at ${this.locate(stack) ?? basename(this.path)}`;
  });
  /** The engine keeps old generator functions for long. A console of each run's own would keep its whole machine too. */
  private readonly silent = withConsole(this.watched, () => {});

  constructor(file: string) {
    this.path = resolve(file);
  }

  /** Compiles the program, and returns a fingerprint of its text. */
  compile(): string {
    if (this.digest) return this.digest;
    this.compileAll(this.path);
    const hash = createHash("sha256");
    for (const { source } of this.files.values()) hash.update(`${source.trimEnd()}\0`);
    this.digest = hash.digest("hex").slice(0, 16);
    return this.digest;
  }

  /** Evaluates the program afresh, and returns its default export. */
  load(print: Print, care: Care = STUCK_MS): Body {
    const { path } = this;
    const exports = this.loadExports(print, care);
    const main = Object(exports).default ?? exports;
    if (typeof main === "function") return main;
    const problem = "default" in Object(exports) ? "'s default export is not a function" : " has no default export";
    throw new UsageError(`${shortPath(path)}${problem}: write export default function* main() { ... }`);
  }

  loadExports(print: Print, care: Care): unknown {
    const { path } = this;
    this.compile();
    let exports: unknown;
    const evaluate = (): void => {
      const [globals, api] = care === "quick" ? [this.silent, xinuwin] : [withConsole(this.watched, print), API];
      const scope = { modules: new Map(), globals, api };
      exports = this.evaluate(path, scope);
    };
    try {
      if (typeof care !== "number") evaluate();
      else if (!endsInTime(evaluate, care))
        throw new UsageError(`${shortPath(path)}: a loop outside any process ran for too long`, 1);
    } catch (error) {
      if (error instanceof UsageError) throw error;
      const where = this.locate(Object(error).stack ?? "") ?? shortPath(path);
      throw new UsageError(`${where}: ${String(error).split("\n")[0]}`, 1);
    }
    return exports;
  }

  readonly locate: Locate = (stack, body) => {
    for (const { file, line, column } of parseStack(stack)) {
      const compiled = this.files.get(file);
      if (compiled) return `${this.nameOf(file)}:${compiled.lineAt(line, column)}`;
    }
    for (const [file, compiled] of typeof body === "function" ? this.files : []) {
      const index = compiled.code.indexOf(String(body));
      const before = compiled.code.slice(0, index).split("\n");
      if (index >= 0) return `${this.nameOf(file)}:${compiled.lineAt(before.length, (before.at(-1)?.length ?? 0) + 1)}`;
    }
    return undefined;
  };

  /** The text of the file that `locate` calls by this name. */
  sourceOf(name: string): string | undefined {
    return this.files.get(resolve(dirname(this.path), name))?.source;
  }

  /** From the program's own folder, so that a report on the screen is the same wherever it is replayed. */
  private nameOf(file: string): string {
    return relative(dirname(this.path), file);
  }

  /** Compiles a file and those that it imports beforehand, so that slow compiling is not taken for a loop. */
  private compileAll(path: string): void {
    if (this.files.has(path)) return;
    const compiled = compile(path);
    this.files.set(path, compiled);
    for (const [, specifier = ""] of compiled.code.matchAll(/^(?:var|const) .*\brequire\("(\.[^"\\]*)"\)/gm)) {
      this.compileAll(this.find(specifier, path));
    }
  }

  private evaluate(path: string, scope: Scope): unknown {
    const { modules, globals, api } = scope;
    const known = modules.get(path);
    if (known) return known.exports;
    const compiled = this.files.get(path) ?? compile(path);
    this.files.set(path, compiled);
    const module = { exports: {} };
    modules.set(path, module);
    const require = (specifier: string): unknown => {
      if (specifier === "xinuwin") return api;
      const isOwn = specifier.startsWith(".") || isAbsolute(specifier);
      return isOwn ? this.evaluate(this.find(specifier, path), scope) : requirePackage(specifier, path);
    };
    compiled.evaluate({ module, exports: module.exports, require, __xinuwin: globals });
    return module.exports;
  }

  /** As TypeScript allows, the extension may be left out, or be `.js` for a `.ts` file. */
  private find(specifier: string, importer: string): string {
    const base = resolve(dirname(importer), specifier);
    const candidates = [
      base,
      base.replace(/js$/, "ts"),
      ...[".ts", ".js", "/index.ts", "/index.js"].map((end) => base + end),
    ];
    const found =
      this.resolved.get(base) ?? candidates.find((path) => statSync(path, { throwIfNoEntry: false })?.isFile());
    if (!found) throw new UsageError(`${shortPath(importer)} imports ${specifier}, and there is no such file`);
    this.resolved.set(base, found);
    return found;
  }
}

const packages = new Map<string, unknown>();

function requirePackage(specifier: string, importer: string): unknown {
  const key = `${importer}\0${specifier}`;
  try {
    if (!packages.has(key)) packages.set(key, createRequire(importer)(specifier));
    return packages.get(key);
  } catch (error) {
    if (Object(error).code !== "MODULE_NOT_FOUND") throw error;
    throw new UsageError(`${shortPath(importer)} imports the package ${specifier}, which is not installed`);
  }
}
