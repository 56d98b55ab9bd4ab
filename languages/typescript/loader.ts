// Loads users' programs. Each file is compiled once and evaluated afresh for each run, so that its
// module-level variables start again: rewinding and exploring depend on that.

import { UsageError } from "../../diagnosis/errors.ts";
import type { Notes } from "../../diagnosis/notes.ts";
import { nearestName } from "../../diagnosis/spelling.ts";
import { type Locate, parseStack } from "../../diagnosis/stacks.ts";
import type { Body } from "../../kernel/processes.ts";
import type { Host, Sources } from "../../tools/host.ts";
import { STUCK_MS } from "../../tools/run/guard.ts";
import { ProgramFiles } from "./files.ts";
import { API, forOneRun, watchGlobals, withOwnRequire } from "./globals.ts";
import { watchTimer } from "./notes/timers.ts";
import type { Memory } from "./runtime/memory.ts";

/**
 * How long the top of a file may run, in milliseconds. A caller that guards against loops itself says
 * `careful`; or `quick`, to do without `console.log` too.
 */
export type Care = number | "careful" | "quick";

/** What a run gives the program that it loads. */
export interface Setting {
  /** Where `console.log` goes. */
  print?: (text: string) => void;
  care?: Care;
  /** With this, the program has marks. */
  memory?: Memory;
  notes?: Notes;
}

/** What one evaluation of the program shares. */
interface Scope extends Setting {
  modules: Map<string, { exports: unknown }>;
  globals: object;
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
  private readonly silent = forOneRun(this.watched, () => this.host.makeConsole(() => {}));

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

  /** Evaluates the program afresh, and returns its default export. */
  load(setting: Setting): Body {
    const exports = this.loadExports(setting);
    const main = Object(exports).default ?? exports;
    if (typeof main === "function") return main;
    const problem = "default" in Object(exports) ? "'s default export is not a function" : " has no default export";
    throw new UsageError(`${this.label}${problem}: write export default function* main() { ... }`);
  }

  loadExports({ print = () => {}, care = STUCK_MS, memory, notes }: Setting): unknown {
    if (memory) this.mark();
    else this.compile();
    let exports: unknown;
    const evaluate = (): void => {
      const globals =
        care === "quick" ? this.silent : forOneRun(this.watched, () => this.host.makeConsole(print), notes);
      exports = this.evaluate(this.sources.entry, { modules: new Map(), globals, memory, notes });
    };
    try {
      if (typeof care !== "number") evaluate();
      else if (!this.host.endsInTime(evaluate, care))
        throw new UsageError(`${this.label}: a loop outside any process ran for too long`, 1);
    } catch (error) {
      if (error instanceof UsageError) throw error;
      const where = this.locate(Object(error).stack ?? "") ?? this.label;
      const note = notes?.all.find((each) => each.where === where);
      throw new UsageError(note?.text ?? `${where}: ${String(error).split("\n")[0]}`, 1);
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

  locateInEntry(stack: string): string | undefined {
    const { entry } = this.sources;
    const line = parseStack(stack)
      .map((frame) => this.files.compiled.get(entry)?.lineOfFrame(frame))
      .find(Boolean);
    return line ? `${entry}:${line}` : undefined;
  }

  private evaluate(name: string, scope: Scope): unknown {
    const { modules, globals, memory, notes } = scope;
    const known = modules.get(name);
    if (known) return known.exports;
    const compiled = this.files.get(name);
    for (const { name, stack } of notes ? compiled.namesUsed : []) {
      if (name in API || name === "default") continue;
      notes?.add(`xinuwin does not export ${name}; the nearest name is ${nearestName(name, Object.keys(API))}`, stack);
    }
    const module = { exports: {} };
    modules.set(name, module);
    const require = (specifier: string): unknown => {
      if (specifier === "xinuwin") return API;
      const isOwn = /^([./\\]|[a-z]:[/\\])/i.test(specifier);
      if (isOwn) return this.evaluate(this.files.find(specifier, name), scope);
      const exports = this.files.requirePackage(specifier, name);
      if (/^(node:)?timers\b/.test(specifier)) return watchTimer(specifier, exports, notes);
      return /^(node:)?module$/.test(specifier) ? withOwnRequire(exports, compiled.path, require) : exports;
    };
    compiled.evaluate({ module, require, globals, memory });
    return module.exports;
  }
}
