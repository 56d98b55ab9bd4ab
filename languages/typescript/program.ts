// A user's program in TypeScript. Each file is compiled once and evaluated afresh for each run, so that its
// module-level variables start again: rewinding and exploring depend on that.

import { UsageError } from "../../diagnosis/errors.ts";
import { nearestName } from "../../diagnosis/spelling.ts";
import { type Locate, parseStack } from "../../diagnosis/stacks.ts";
import type { Body } from "../../kernel/processes.ts";
import type { Program, Setting } from "../language.ts";
import { ProgramFiles } from "./files.ts";
import { API, forOneRun, type NodeModule, watchGlobals, withOwnRequire } from "./globals.ts";
import { watchTimer } from "./notes/timers.ts";
import { STATELESS_PACKAGES } from "./rewrite/scopes.ts";
import { addStatelessPackage, isObject } from "./runtime/builtins.ts";
import { Memory } from "./runtime/memory.ts";

const ignore = (): void => {};

/** What the files of the program share in one run. */
interface Scope extends Setting {
  modules: Map<string, { exports: unknown }>;
  globals: object;
}

export class TypeScriptProgram extends ProgramFiles implements Program {
  impurity: string | undefined;
  private readonly watched = watchGlobals((what, stack) => {
    this.impurity ??= `it uses ${what} at ${this.locate(stack) ?? this.sources.entry}`;
  });
  /** Shared by all runs that print nothing. The engine keeps a run's functions for long, and its console would keep its machine. */
  private readonly silent = forOneRun(this.watched, () => this.host.makeConsole(ignore));

  get label(): string {
    return this.sources.labelOf(this.sources.entry);
  }

  compile(): void {
    this.fileNamed(this.sources.entry, false);
  }

  newMemory(preempts: boolean): Memory {
    return new Memory(preempts, this.hasOldMarks);
  }

  loadMain(setting: Setting): Body {
    const exports = this.loadExports(setting);
    const hasDefault = isObject(exports) && "default" in exports;
    const main = (hasDefault ? exports.default : undefined) ?? exports;
    if (typeof main === "function") return main as Body;
    const problem = hasDefault ? "'s default export is not a function" : " has no default export";
    throw new UsageError(`${this.label}${problem}: write export default function* main() { ... }`);
  }

  loadExports({ print, timeLimit, memory, notes }: Setting): unknown {
    // Compiling comes first, for its time must not count towards the limit.
    this.fileNamed(this.sources.entry, memory !== undefined);
    for (const file of this.files.values()) file.prepare(memory !== undefined);
    let exports: unknown;
    const evaluate = (): void => {
      const globals =
        print || notes ? forOneRun(this.watched, () => this.host.makeConsole(print ?? ignore), notes) : this.silent;
      exports = this.evaluate(this.sources.entry, { modules: new Map(), globals, memory, notes });
    };
    try {
      if (timeLimit === undefined) evaluate();
      else if (!this.host.endsInTime(evaluate, timeLimit))
        throw new UsageError(`${this.label}: a loop outside any process ran for too long`, 1);
    } catch (error) {
      if (error instanceof UsageError) throw error;
      const where = this.locate(isObject(error) && "stack" in error ? String(error.stack) : "") ?? this.label;
      const note = notes?.all.find((each) => each.where === where);
      throw new UsageError(note?.text ?? `${where}: ${String(error).split("\n")[0]}`, 1);
    }
    return exports;
  }

  /** A position has the file's name and not its path, so that a report on the screen is the same wherever it is replayed. */
  readonly locate: Locate = (stack, body) => {
    const { files } = this;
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
      .map((frame) => this.files.get(entry)?.lineOfFrame(frame))
      .find(Boolean);
    return line ? `${entry}:${line}` : undefined;
  }

  private evaluate(name: string, scope: Scope): unknown {
    const { modules, globals, memory, notes } = scope;
    const known = modules.get(name);
    if (known) return known.exports;
    const compiled = this.fileNamed(name, memory !== undefined);
    for (const { name, stack } of notes ? compiled.missingNames : []) {
      notes?.add(`xinuwin does not export ${name}; the nearest name is ${nearestName(name, Object.keys(API))}`, stack);
    }
    const module = { exports: {} };
    modules.set(name, module);
    const require = (specifier: string): unknown => {
      if (specifier === "xinuwin") return API;
      const isOwn = /^([./\\]|[a-z]:[/\\])/i.test(specifier);
      if (isOwn) return this.evaluate(this.find(specifier, name), scope);
      const exports = this.requirePackage(specifier, name);
      if (memory && STATELESS_PACKAGES.test(specifier)) addStatelessPackage(specifier, exports as object);
      if (/^(node:)?timers\b/.test(specifier)) return watchTimer(specifier, exports, notes);
      return /^(node:)?module$/.test(specifier)
        ? withOwnRequire(exports as NodeModule, compiled.path, require)
        : exports;
    };
    compiled.evaluate({ module, require, globals, memory: memory as Memory | undefined });
    return module.exports;
  }
}
