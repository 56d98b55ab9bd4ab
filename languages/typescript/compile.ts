// Turns one of the user's files into a function. Calling that again gives a fresh copy of the module.

import { type Needle, originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import type { Program } from "acorn";
import { UsageError } from "../../diagnosis/errors.ts";
import type { BadSyntax, LanguageHost } from "../host.ts";
import type { Sources } from "../language.ts";
import { TIMERS } from "./notes/timers.ts";
import { Fates } from "./rewrite/fates.ts";
import { withGuards } from "./rewrite/guards.ts";
import { namesUsed } from "./rewrite/imports.ts";
import { Marker } from "./rewrite/marker.ts";
import { Sites, withSites } from "./rewrite/sites.ts";
import { finish, parseCode } from "./rewrite/text.ts";
import type { Memory } from "./runtime/memory.ts";

/** What a module is given, besides the globals. */
export interface ModuleScope {
  module: { exports: unknown };
  require(specifier: string): unknown;
  /** What stands in for the globals in `REPLACED`. */
  globals: object;
  /** With this, the file runs with marks. */
  memory?: Memory;
}

const PARAMETERS = ["module", "exports", "require", "__xinuwin", "__s", "__m", "__g"];

/** `console` must not write on the terminal, and the others are different on every run. */
const REPLACED = { console: "console", Date: "Date", "Math.random": "random", "performance.now": "now" };
const DEFINES = Object.fromEntries([
  ...Object.entries(REPLACED).map(([name, ours]) => [name, `__xinuwin.${ours}`]),
  ...TIMERS.flatMap((name) =>
    [name, `globalThis.${name}`].map((each) => [each, `__xinuwin.${name.replace(".", "_")}`]),
  ),
]);

/** One form of a file: with the sites of its calls, or with marks. */
interface Form {
  /** As stack traces give it. */
  path: string;
  code: string;
  /** From an offset in `code` to one in the translation. */
  originOf(offset: number): number;
  run(scope: ModuleScope): void;
}

/** What a site's path ends in. Its column is an offset in the translation. */
const SITE = "?site";

export class Compiled {
  readonly path: string;
  readonly source: string;
  /** The translation: JavaScript, with `require` for `import`. */
  readonly code: string;
  /** What it takes from "xinuwin", and where. */
  readonly namesUsed: { name: string; stack: string }[];
  private readonly fates: Fates;
  private readonly label: string;
  private readonly map: string;
  private traced: TraceMap | undefined;
  private lineStarts: number[] | undefined;
  private readonly program: Program;
  private readonly plain: Form;
  private marked: Form | undefined;

  constructor(
    private readonly host: LanguageHost,
    sources: Sources,
    name: string,
  ) {
    [this.source, this.path, this.label] = [sources.read(name), sources.pathOf(name), sources.labelOf(name)];
    const translation = host.translate(this.source, this.path, DEFINES);
    if ("problem" in translation) throw syntaxError(`${this.label}:${translation.line}`, translation.problem);
    // `import * as` copies all of a package's names, which would take longer than a small program's whole run.
    this.code = translation.code.replace(/ = (__toESM)\((require\("[^."/][^"]*"\))/g, " = __xinuwin.importOnce($1, $2");
    this.map = translation.map;
    this.program = this.parse();
    this.fates = new Fates(this.code, this.program);
    const sites = this.newSites();
    this.namesUsed = namesUsed(this.code, this.program).map(({ name, offset }) => ({
      name,
      stack: sites.make(offset).stack,
    }));
    this.plain = this.define(withSites(this.code, this.program, sites, this.fates), sites, this.path, true);
  }

  /** Makes the form with marks, if that has not been done. */
  mark(): Form {
    if (this.marked) return this.marked;
    const marker = new Marker(this.code, this.program, this.newSites(), this.fates, (at) => this.nameAt(at));
    const text = marker.rewriteAll();
    this.marked = this.define(text, marker.sites, `${this.path}?marked`, marker.isVisible);
    return this.marked;
  }

  evaluate(scope: ModuleScope): void {
    (scope.memory ? this.mark() : this.plain).run(scope);
  }

  /** The line of the source at which a frame of a stack trace stands, if it is in this file. */
  lineOfFrame({ file, line, column }: { file: string; line: number; column: number }): number | undefined {
    if (file === this.path + SITE) return this.lineAt(column);
    const form = [this.plain, this.marked].find((each) => each?.path === file);
    return form && this.lineAt(form.originOf(offsetOf(form.code, line, column)));
  }

  lineOfFunction(fn: unknown): number | undefined {
    const form = [this.plain, this.marked].find((each) => each?.code.includes(String(fn)));
    return form && this.lineAt(form.originOf(form.code.indexOf(String(fn))));
  }

  private lineAt(offset: number): number {
    const place = this.placeOf(offset);
    return this.originalOf(place).line ?? this.originalOf({ ...place, bias: -1 }).line ?? place.line;
  }

  private nameAt(offset: number): string | undefined {
    return this.originalOf(this.placeOf(offset)).name ?? undefined;
  }

  /** As in a source map, the column counts from 0. */
  private placeOf(offset: number): Needle {
    this.lineStarts ??= [0, ...Array.from(this.code.matchAll(/\n/g), ({ index }) => index + 1)];
    const row = this.lineStarts.findLastIndex((start) => start <= offset);
    return { line: row + 1, column: offset - (this.lineStarts[row] as number) };
  }

  private originalOf(place: Needle): ReturnType<typeof originalPositionFor> {
    this.traced ??= new TraceMap(this.map);
    return originalPositionFor(this.traced, place);
  }

  private newSites(): Sites {
    return new Sites((offset) => `    at ${this.path}${SITE}:1:${offset}`);
  }

  private parse(): Program {
    try {
      return parseCode(this.code);
    } catch (error) {
      // Translating lets some errors through. The engine has the better words for them.
      const { message, loc } = Object(error);
      const run = this.host.define(this.code, PARAMETERS, this.path);
      throw this.refusal(typeof run === "function" ? { problem: message, ...loc } : run, this.code, (offset) => offset);
    }
  }

  private define(text: string, sites: Sites, path: string, isVisible: boolean): Form {
    const { checkTime } = this.host;
    const { code, originOf } = checkTime ? withGuards(finish(text)) : finish(text);
    const body = this.host.define(code, PARAMETERS, path);
    if (typeof body !== "function") throw this.refusal(body, code, originOf);
    const run = ({ module, require, globals, memory }: ModuleScope): void => {
      if (memory) memory.isVisible &&= isVisible;
      body(module, module.exports, require, globals, sites.all, memory, checkTime);
    };
    return { path, code, originOf, run };
  }

  private refusal({ problem, line, column }: BadSyntax, code: string, originOf: Form["originOf"]): UsageError {
    const offset = offsetOf(code, line, column);
    return syntaxError(
      `${this.label}:${this.lineAt(originOf(offset))}`,
      code.startsWith("yield", offset) ? '"yield"' : problem,
    );
  }
}

/** The line and the column count from 1. */
function offsetOf(code: string, line: number, column: number): number {
  return code.split("\n", line - 1).reduce((sum, text) => sum + text.length + 1, column - 1);
}

function syntaxError(where: string, what: string): UsageError {
  // These two are mistakes about processes that happen to break the grammar as well.
  if (what.includes('"await" can only be used')) {
    return new UsageError(`${where}: await is not for kernel calls: write yield* instead`, 1);
  }
  if (what.includes('"yield"')) {
    const cure = "write function* for function; or in place of a callback such as forEach's, use for...of";
    return new UsageError(`${where}: yield* in a function that is not a generator: ${cure}`, 1);
  }
  return new UsageError(`${where}: syntax error: ${what}`);
}
