// The files of one program: each is found, read and compiled once.

import { UsageError } from "../../diagnosis/errors.ts";
import type { Host, Sources } from "../../tools/host.ts";
import { Compiled } from "./compile.ts";

/** An import of one of the program's own files, and the file that it led to. */
export interface Import {
  importer: string;
  specifier: string;
  name: string;
}

export class ProgramFiles {
  /** By name, in the order in which they were first needed. */
  readonly compiled = new Map<string, Compiled>();
  readonly imports: Import[] = [];
  /** Told when either has grown. A program may ask for a file long after it has started. */
  onGrowth: (() => void) | undefined;
  private readonly packages = new Map<string, unknown>();

  constructor(
    private readonly host: Host,
    private readonly sources: Sources,
  ) {}

  /** Compiles the files that it imports too, so that slow compiling is not taken for a loop later. */
  get(name: string): Compiled {
    const known = this.compiled.get(name);
    if (known) return known;
    const compiled = new Compiled(this.host, this.sources, name);
    this.compiled.set(name, compiled);
    this.onGrowth?.();
    for (const [, specifier = ""] of compiled.code.matchAll(/^(?:var|const) .*\brequire\("(\.[^"\\]*)"\)/gm)) {
      this.get(this.find(specifier, name));
    }
    return compiled;
  }

  /** As TypeScript allows, the extension may be left out, or be `.js` for a `.ts` file. */
  find(specifier: string, importer: string): string {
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

  requirePackage(specifier: string, importer: string): unknown {
    const key = `${importer}\0${specifier}`;
    if (!this.packages.has(key)) this.packages.set(key, this.sources.requirePackage(specifier, importer));
    const exports = this.packages.get(key);
    if (exports !== undefined) return exports;
    throw new UsageError(`${this.sources.labelOf(importer)} imports the package ${specifier}, which is not installed`);
  }
}
