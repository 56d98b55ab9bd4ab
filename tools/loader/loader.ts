// Loads users' programs. Each file is compiled once and evaluated afresh for each run, so that its
// module-level variables start again: rewinding and exploring depend on that.

import type { Memory } from "../../explorer/memory/memory.ts";
import type { Body } from "../../kernel/processes.ts";
import { type Locate, parseStack } from "../../kernel/stacks.ts";
import { UsageError } from "../errors.ts";
import type { Host, Sources } from "../host.ts";
import { STUCK_MS } from "../run/guard.ts";
import { ProgramFiles } from "./files.ts";
import { API, watchGlobals, withConsole, withOwnRequire } from "./globals.ts";

/** Where the program's `console.log` goes. */
export type Print = (text: string) => void;

/**
 * How long the top of a file may run, in milliseconds. A caller that guards against loops itself says
 * `careful`; or `quick`, to do without `console.log` too.
 */
export type Care = number | "careful" | "quick";

/** What one evaluation of the program shares. */
interface Scope {
  modules: Map<string, { exports: unknown }>;
  globals: object;
  memory: Memory | undefined;
}

/** One program: an entry file, and those that it imports. */
export class Loader {
  readonly files: ProgramFiles;
  /** Set once the program has used something that will be different next time, such as `Math.random`. */
  impurity: string | undefined;
  private readonly watched = watchGlobals((what, stack) => {
    this.impurity ??= `it uses ${what} at ${this.locate(stack) ?? this.sources.entry}`;
  });
  /** The engine keeps old generator functions for long. A console of each run's own would keep its whole machine too. */
  private readonly silent = withConsole(this.watched, () => this.host.makeConsole(() => {}));

  constructor(
    readonly host: Host,
    readonly sources: Sources,
  ) {
    this.files = new ProgramFiles(host, sources);
  }

  /** The entry file, as the user would write it. */
  get label(): string {
    return this.sources.labelOf(this.sources.entry);
  }

  compile(): void {
    this.files.get(this.sources.entry);
  }

  /** Gives the files their marks now, so that the time for it is not taken for a loop later. */
  mark(): void {
    this.compile();
    for (const file of this.files.compiled.values()) file.mark();
  }

  /** Evaluates the program afresh, and returns its default export. With a `memory`, it has marks. */
  load(print: Print, care: Care = STUCK_MS, memory?: Memory): Body {
    const exports = this.loadExports(print, care, memory);
    const main = Object(exports).default ?? exports;
    if (typeof main === "function") return main;
    const problem = "default" in Object(exports) ? "'s default export is not a function" : " has no default export";
    throw new UsageError(`${this.label}${problem}: write export default function* main() { ... }`);
  }

  loadExports(print: Print, care: Care, memory?: Memory): unknown {
    if (memory) this.mark();
    else this.compile();
    let exports: unknown;
    const evaluate = (): void => {
      const globals = care === "quick" ? this.silent : withConsole(this.watched, () => this.host.makeConsole(print));
      exports = this.evaluate(this.sources.entry, { modules: new Map(), globals, memory });
    };
    try {
      if (typeof care !== "number") evaluate();
      else if (!this.host.endsInTime(evaluate, care))
        throw new UsageError(`${this.label}: a loop outside any process ran for too long`, 1);
    } catch (error) {
      if (error instanceof UsageError) throw error;
      const where = this.locate(Object(error).stack ?? "") ?? this.label;
      throw new UsageError(`${where}: ${String(error).split("\n")[0]}`, 1);
    }
    return exports;
  }

  /** Files go by their names, so that a report on the screen is the same wherever it is replayed. */
  readonly locate: Locate = (stack, body) => {
    const { compiled: files } = this.files;
    for (const frame of parseStack(stack)) {
      for (const [name, file] of files) {
        const line = file.lineOfFrame(frame);
        if (line !== undefined) return `${name}:${line}`;
      }
    }
    for (const [name, file] of typeof body === "function" ? files : []) {
      const line = file.lineOfFunction(body);
      if (line !== undefined) return `${name}:${line}`;
    }
    return undefined;
  };

  private evaluate(name: string, scope: Scope): unknown {
    const { modules, globals, memory } = scope;
    const known = modules.get(name);
    if (known) return known.exports;
    const compiled = this.files.get(name);
    const module = { exports: {} };
    modules.set(name, module);
    const require = (specifier: string): unknown => {
      if (specifier === "xinuwin") return API;
      const isOwn = /^([./\\]|[a-z]:[/\\])/i.test(specifier);
      if (isOwn) return this.evaluate(this.files.find(specifier, name), scope);
      const exports = this.files.requirePackage(specifier, name);
      return /^(node:)?module$/.test(specifier) ? withOwnRequire(exports, compiled.path, require) : exports;
    };
    compiled.evaluate({ module, require, globals, memory });
    return module.exports;
  }
}
