// The file of results that Gradescope reads. It may stop the grader at any moment, and what the file holds then counts.

import { realpathSync, statSync } from "node:fs";
import { UsageError } from "../../../diagnosis/errors.ts";
import { attempt } from "../errors.ts";
import { OutputFile } from "../output.ts";
import { writeTogether } from "../together.ts";

export interface TestResult {
  name: string;
  score: number;
  max_score: number;
  status: "passed" | "failed";
  output: string;
}

export const totalOf = (tests: TestResult[], field: "score" | "max_score"): number =>
  tests.reduce((sum, test) => sum + test[field], 0);

export class ResultsFile {
  /** A pipe cannot be written over, so it gets only the last results. */
  private readonly pipe: OutputFile | undefined;

  /** `tests` are changed in place as the checks end. */
  constructor(
    private readonly path: string,
    private readonly tests: TestResult[],
  ) {
    const file = new OutputFile(path, "file of results", '"tests"');
    if (statSync(path).isFile()) this.finish(file);
    else this.pipe = file;
  }

  /** If this fails, the file keeps the results so far. */
  update(): void {
    if (this.pipe) return;
    attempt(`write ${this.path}`, () => writeTogether(new Map([[realpathSync(this.path), this.text]])));
  }

  close(): void {
    if (this.pipe) this.finish(this.pipe);
  }

  private get text(): string {
    return `${JSON.stringify({ tests: this.tests, score: totalOf(this.tests, "score") }, null, 2)}\n`;
  }

  private finish(file: OutputFile): void {
    file.write(this.text);
    file.close();
    if (file.failure) throw new UsageError(file.failure);
  }
}
