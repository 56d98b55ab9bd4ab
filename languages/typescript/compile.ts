// Turns one of the user's files into a function. Each call of that function gives a fresh copy of the module.
//
//   source ──translate──► translation ──rewrite──► plain form, or form with marks ──define──► function
//
// A syntax tree is large, so none is kept: the translation is parsed again if the second form is needed.

import type { Options, Program } from "acorn";
import { UsageError } from "../../diagnosis/errors.ts";
import type { StackFrame } from "../../diagnosis/stacks.ts";
import type { BadSyntax, LanguageHost } from "../host.ts";
import type { Sources } from "../language.ts";
import { Budget, OutOfMemory } from "./budget.ts";
import { filesNeededBy, helperTestFor, looksLikeHelper, withEnumsCounted } from "./esbuild.ts";
import { API, REPLACED_GLOBALS } from "./globals.ts";
import { badSyntaxOf, syntaxError } from "./mistakes.ts";
import { lineStartsOf, SourcePositions } from "./positions.ts";
import { withGuards } from "./rewrite/guards.ts";
import { Marker } from "./rewrite/marker.ts";
import { withOurNamesFree } from "./rewrite/names.ts";
import { finish, type Rewritten } from "./rewrite/origins.ts";
import { missingNames } from "./rewrite/packages.ts";
import { withSites } from "./rewrite/plain.ts";
import { CLOCK_CALLS, Printed } from "./rewrite/printed.ts";
import { Scopes } from "./rewrite/scopes.ts";
import { Sites } from "./rewrite/sites.ts";
import type { Memory } from "./runtime/memory.ts";
import type { Site } from "./runtime/site.ts";
import { parseCode } from "./syntax.ts";

/** What a module is given in one run. */
export interface ModuleScope {
  module: { exports: unknown };
  require(specifier: string): unknown;
  /** From globals.ts. The code knows it as `__xinuwin`. */
  globals: object;
  /** With this, the file runs with marks. */
  memory?: Memory;
}

const PARAMETERS = ["module", "exports", "require", "__xinuwin", "__s", "__m", "__g"];

/** What the path in a site's stack frame ends in. The frame's column is an offset in the translation. */
const SITE = "?site";

/** Estimates for the budget: a token's share of the tree, and what a character of new code takes until it is defined. */
const [BYTES_PER_TOKEN, BYTES_PER_CHARACTER] = [200, 8];

/** A file that has been rewritten, but not yet made a function. */
interface Rewriting {
  /** The new code, with the tags of origins.ts. */
  text: string;
  sites: Sites;
  /** Where the file keeps state that the explorer cannot see, if it does. */
  outside?: Site;
}

/** One form of a file, ready to run. */
interface Form extends Rewritten {
  lineStarts: number[];
  run(scope: ModuleScope): void;
}

export class Compiled {
  readonly path: string;
  readonly source: string;
  /** The specifiers of the program's own files that this one imports. `prepare` finds these, and the next. */
  neededFiles: string[] = [];
  /** The names that it expects of "xinuwin" in vain, and where. */
  missingNames: { name: string; stack: string }[] = [];
  private readonly label: string;
  private readonly budget: Budget;
  /** The translation: JavaScript, with `require` for `import`. */
  private readonly code: string;
  private readonly positions: SourcePositions;
  /** By their paths in stack traces. */
  private readonly forms = new Map<string, Form>();

  constructor(
    private readonly host: LanguageHost,
    sources: Sources,
    name: string,
    private readonly hasOldMarks: boolean,
  ) {
    [this.source, this.path, this.label] = [sources.read(name), sources.pathOf(name), sources.labelOf(name)];
    this.budget = new Budget(host.heap);
    [this.code, this.positions] = this.withinLimits(() => this.translate());
  }

  /** Makes one of the two forms, if that has not been done. Most syntax errors are found here. */
  prepare(hasMarks: boolean): Form {
    const path = hasMarks ? `${this.path}?marked` : this.path;
    const form = this.forms.get(path) ?? this.withinLimits(() => this.define(this.rewrite(hasMarks), path));
    this.forms.set(path, form);
    return form;
  }

  evaluate(scope: ModuleScope): void {
    this.prepare(scope.memory !== undefined).run(scope);
  }

  /** The line of the source at which a frame of a stack trace stands, if it is in this file. */
  lineOfFrame({ file, line, column }: StackFrame): number | undefined {
    if (file === this.path + SITE) return this.positions.lineAt(column);
    const form = this.forms.get(file);
    return form && this.positions.lineAt(form.originOf(offsetOf(form.lineStarts, line, column)));
  }

  lineOfFunction(fn: unknown): number | undefined {
    const form = [...this.forms.values()].find((each) => each.code.includes(String(fn)));
    return form && this.positions.lineAt(form.originOf(form.code.indexOf(String(fn))));
  }

  private translate(): [string, SourcePositions] {
    const translation = this.host.translate(this.source, this.path, REPLACED_GLOBALS);
    if ("problem" in translation) throw syntaxError(`${this.label}:${translation.line}`, translation);
    // A line such as `#!/usr/bin/env node` must be the first, and the rewriter may put code above it.
    let code = translation.code.replace(/^#!/, "//");
    try {
      code = withEnumsCounted(code, () => this.parseWithinBudget(code));
      if (!this.hasOldMarks) code = withOurNamesFree(code, () => this.parseWithinBudget(code, { ranges: true }));
    } catch (error) {
      // `parse` will meet the same mistake, and can name its line.
      if (!(error instanceof SyntaxError)) throw error;
    }
    return [code, new SourcePositions(code, translation.map, this.budget)];
  }

  /** Also notes what the file imports, while its tree is at hand. */
  private rewrite(hasMarks: boolean): Rewriting {
    // Without marks no state is hashed, and it only matters whether the time is printed.
    const needsScopes = hasMarks || CLOCK_CALLS.test(this.code);
    const tree = this.parse({ ranges: needsScopes });
    const sites = new Sites(`    at ${this.path}${SITE}:1:`, this.budget);
    this.neededFiles = filesNeededBy(tree, this.code);
    this.missingNames = missingNames(tree, API).map(({ name, offset }) => ({ name, stack: sites.make(offset).stack }));
    if (!hasMarks) {
      const printed = needsScopes ? new Printed(tree, new Scopes(tree, this.budget)) : undefined;
      return { text: withSites(this.code, tree, sites, printed), sites };
    }
    const { hasOldMarks } = this;
    const isHelper = hasOldMarks ? looksLikeHelper : helperTestFor(this.source, this.code);
    const marker = new Marker(this.code, tree, sites, this.positions, this.budget, { hasOldMarks, isHelper });
    return { text: marker.rewriteAll(), sites, outside: marker.outside };
  }

  private parse(options: Partial<Options>): Program {
    try {
      return this.parseWithinBudget(this.code, options);
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
      // The translator lets some errors through. The engine has better words for them than acorn has.
      const defined = this.host.define(this.code, PARAMETERS, this.path);
      const mistake = typeof defined === "function" ? badSyntaxOf(error, this.code) : defined;
      throw this.refusal(mistake, { code: this.code, originOf: (offset) => offset });
    }
  }

  private parseWithinBudget(code: string, options?: Partial<Options>): Program {
    return parseCode(code, { ...options, onToken: () => this.budget.take(BYTES_PER_TOKEN) });
  }

  private define({ text, sites, outside }: Rewriting, path: string): Form {
    const { checkTime } = this.host;
    this.budget.take(text.length * BYTES_PER_CHARACTER);
    const rewritten = checkTime ? withGuards(finish(text)) : finish(text);
    const body = this.host.define(rewritten.code, PARAMETERS, path);
    if (typeof body !== "function") throw this.refusal(body, rewritten);
    const run = ({ module, require, globals, memory }: ModuleScope): void => {
      if (memory && outside) {
        memory.usesOutside = true;
        memory.hide(outside);
      }
      body(module, module.exports, require, globals, sites.all, memory, checkTime);
    };
    return { ...rewritten, lineStarts: lineStartsOf(rewritten.code), run };
  }

  private refusal(mistake: BadSyntax, { code, originOf }: Rewritten): UsageError {
    const offset = offsetOf(lineStartsOf(code), mistake.line, mistake.column);
    return syntaxError(`${this.label}:${this.positions.lineAt(originOf(offset))}`, mistake);
  }

  private withinLimits<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      if (error instanceof OutOfMemory)
        throw new UsageError(`${this.label} has more code than can be compiled in ${error.megabytes} MB of memory`);
      // The engine's stack and its strings have limits too.
      if (error instanceof RangeError)
        throw new UsageError(`${this.label} is too large or too deeply nested to compile: ${error.message}`);
      throw error;
    }
  }
}

/** The line and the column count from 1. */
function offsetOf(lineStarts: number[], line: number, column: number): number {
  return (lineStarts[line - 1] ?? 0) + column - 1;
}
