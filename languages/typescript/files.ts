// The files of one program: each is found, read and compiled once.

import { UsageError } from "../../diagnosis/errors.ts";
import type { LanguageHost } from "../host.ts";
import type { Import, Sources } from "../language.ts";
import { Compiled } from "./compile.ts";

export class ProgramFiles {
  readonly files = new Map<string, Compiled>();
  readonly imports: Import[] = [];
  onGrowth: (() => void) | undefined;
  private readonly packages = new Map<string, unknown>();

  constructor(
    protected readonly host: LanguageHost,
    readonly sources: Sources,
    readonly hasOldMarks: boolean,
  ) {}

  /** Compiles the files that this one imports too. During a run, the time for that could be mistaken for an endless loop. */
  protected fileNamed(name: string, hasMarks: boolean): Compiled {
    const known = this.files.get(name);
    if (known) return known;
    const compiled = new Compiled(this.host, this.sources, name, this.hasOldMarks);
    compiled.prepare(hasMarks);
    this.files.set(name, compiled);
    this.onGrowth?.();
    for (const specifier of compiled.neededFiles) this.fileNamed(this.find(specifier, name), hasMarks);
    return compiled;
  }

  /** As TypeScript allows, the extension may be left out, or be `.js` for a `.ts` file. */
  protected find(specifier: string, importer: string): string {
    const known = this.imports.find((each) => each.importer === importer && each.specifier === specifier);
    if (known) return known.name;
    const base = specifier.replace(/\/$/, "");
    const endings = [".ts", ".js", "/index.ts", "/index.js"];
    for (const candidate of [specifier, base.replace(/js$/, "ts"), ...endings.map((end) => base + end)]) {
      const name = this.sources.find(candidate, importer);
      if (name === undefined) continue;
      this.imports.push({ importer, specifier, name });
      this.onGrowth?.();
      return name;
    }
    throw new UsageError(`${this.sources.labelOf(importer)} imports ${specifier}, and there is no such file`);
  }

  protected requirePackage(specifier: string, importer: string): unknown {
    const key = `${importer}\0${specifier}`;
    if (!this.packages.has(key)) this.packages.set(key, this.sources.requirePackage(specifier, importer));
    const exports = this.packages.get(key);
    if (exports !== undefined) return exports;
    throw new UsageError(`${this.sources.labelOf(importer)} imports the package ${specifier}, which is not installed`);
  }
}
