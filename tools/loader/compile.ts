// Turns one of the user's files into a function. Calling that again gives a fresh copy of the module.

import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { UsageError } from "../errors.ts";
import type { Host, Sources } from "../host.ts";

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
  /** As stack traces give it. */
  path: string;
  source: string;
  code: string;
  evaluate(scope: ModuleScope): void;
  /** From a line and column of `code` to a line of `source`, all counted from 1. */
  lineAt(line: number, column: number): number;
}

export function compile(host: Host, sources: Sources, name: string): Compiled {
  const [source, path, label] = [sources.read(name), sources.pathOf(name), sources.labelOf(name)];
  const translation = host.translate(source, path, DEFINES);
  if ("problem" in translation) throw syntaxError(`${label}:${translation.line}`, translation.problem);
  // `import * as` copies all of a package's names, which would take longer than a small program's whole run.
  const code = translation.code.replace(/ = (__toESM)\((require\("[^."/][^"]*"\))/g, " = __xinuwin.importOnce($1, $2");
  const { map } = translation;
  let traced: TraceMap | undefined;
  function lineAt(line: number, column: number): number {
    traced ??= new TraceMap(map);
    const before = originalPositionFor(traced, { line, column: column - 1 });
    return before.line ?? originalPositionFor(traced, { line, column: column - 1, bias: -1 }).line ?? line;
  }

  const run = host.define(code, [...SCOPE], path);
  if (typeof run === "function") {
    return { path, source, code, lineAt, evaluate: (scope) => run(...SCOPE.map((each) => scope[each])) };
  }
  // The engine finds some errors that translating lets through.
  const isYield = code.split("\n")[run.line - 1]?.startsWith("yield", run.column - 1);
  throw syntaxError(`${label}:${lineAt(run.line, run.column)}`, isYield ? '"yield"' : run.problem);
}

function syntaxError(where: string, what: string): UsageError {
  // These two are mistakes about processes that happen to break the grammar as well.
  if (what.includes('"await" can only be used')) {
    return new UsageError(`${where}: await is not for kernel calls: write yield* instead`, 1);
  }
  if (what.includes('"yield"')) {
    return new UsageError(`${where}: yield* in a function that is not a generator: write function* for function`, 1);
  }
  return new UsageError(`${where}: syntax error: ${what}`);
}
