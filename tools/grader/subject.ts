import { relative, sep } from "node:path";
import { UsageError } from "../../hosts/node/errors.ts";
import { checksLoader, type LabFolder, loadLab } from "../../hosts/node/labs/catalog.ts";
import type { Body, Call } from "../../kernel/calls.ts";
import type { Care, Loader, Print } from "../loader/loader.ts";
import { ProgramSubject } from "../run/subject.ts";

/** One check of a lab, run on a student's file. */
export class LabSubject extends ProgramSubject {
  private readonly checks: Loader;

  constructor(
    file: string,
    private readonly lab: LabFolder,
    public check: string,
  ) {
    super(file);
    this.checks = checksLoader(lab);
    this.loaders.push(this.checks);
  }

  labFrom(folder: string): [string, string] {
    const { number, name, dir } = this.lab;
    return [number === undefined ? `./${relative(folder, dir).replaceAll(sep, "/")}` : name, this.check];
  }

  protected override loadMain(print: Print, care: Care): Body {
    const check = loadLab(this.checks, print, care).checks[this.check];
    if (!check) throw new UsageError(`the lab ${this.lab.name} has no check "${this.check}"`);
    const solution = this.loaders[0].loadExports(print, care);
    return function* main(): Call {
      let failure: unknown = new Error("the check was killed before it was done");
      try {
        yield* check.run(solution);
        failure = undefined;
      } catch (error) {
        failure = error;
      } finally {
        // biome-ignore lint/correctness/noUnsafeFinally: a kill comes only this way, and must not count as a pass
        if (failure) throw failure;
      }
    };
  }
}
