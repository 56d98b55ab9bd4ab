// Saves a run's program and inputs as they come, so that even a run that is killed can be replayed.

import { CYCLES_PER_TICK } from "../../boot.ts";
import { UsageError } from "../../diagnosis/errors.ts";
import type { Program, Sources } from "../../languages/language.ts";
import { PC_SIZE } from "../../windows/screen.ts";
import { LabSubject } from "../grader/subject.ts";
import type { Output } from "../output.ts";
import { DesktopSubject, type StampedAnswer } from "../run/desktop.ts";
import type { Run } from "../run/run.ts";
import { ProgramSubject, type Subject } from "../run/subject.ts";
import { fingerprintOf } from "./fingerprint.ts";
import {
  formatAnswer,
  formatFile,
  formatHeader,
  formatInput,
  formatLine,
  LAST_WITH_OLD_MARKS,
  MAX_RECORDING_MB,
  type Maker,
  type Recording,
  VERSION,
} from "./format.ts";

const DEFAULTS = { ...PC_SIZE, seed: 1, timeOfDay: 0, cyclesPerTick: CYCLES_PER_TICK };

export class Recorder {
  private isFull = false;
  private programs = 0;

  constructor(
    private readonly output: Output,
    private readonly run: Run,
    private readonly maker: Maker,
    private readonly placeOf: (sources: Sources) => string,
  ) {
    this.writeAll();
    if (this.failure) throw new UsageError(this.failure);
    run.onInput = (stamped, isNewFuture) => {
      if (!isNewFuture) return this.write(formatInput(stamped));
      output.restart();
      this.writeAll();
    };
    if (run.subject instanceof DesktopSubject) run.subject.onAnswer = (stamped) => this.writeAnswer(stamped);
  }

  get failure(): string | undefined {
    const { failure, path } = this.output;
    return failure ?? (this.isFull ? `${path} stops early, at the limit of ${MAX_RECORDING_MB} MB` : undefined);
  }

  /** The run must be at its end. */
  close(status: number): void {
    this.write(formatLine(`${this.run.machine.cycle} end`, [status, fingerprintOf(this.run)]));
    this.output.close();
    this.run.onInput = undefined;
    if (this.run.subject instanceof DesktopSubject) this.run.subject.onAnswer = undefined;
    for (const program of this.run.subject.programs) program.onGrowth = undefined;
  }

  private write(text: string): void {
    this.isFull ||= this.output.size + text.length > MAX_RECORDING_MB * 2 ** 20;
    if (!this.isFull) this.output.write(text);
  }

  private writeAll(): void {
    const { subject, options, inputs, isExplored } = this.run;
    const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
    const preempts = subject instanceof ProgramSubject && subject.preempts;
    [this.isFull, this.programs] = [false, 0];
    // A run that goes on from an old recording keeps the marks of that recording.
    const version = subject.programs.some(({ hasOldMarks }) => hasOldMarks) ? LAST_WITH_OLD_MARKS : VERSION;
    this.write(
      formatHeader(this.maker, {
        version,
        subject: describe(subject),
        preempts,
        isExplored,
        options: { ...DEFAULTS, ...given },
      }),
    );
    if (subject instanceof DesktopSubject) for (const stamped of subject.answers) this.writeAnswer(stamped);
    else for (const program of subject.programs) this.writeProgram(program);
    this.write(inputs.map(formatInput).join(""));
  }

  private writeAnswer({ cycle, answer }: StampedAnswer): void {
    const numbered = "program" in answer ? { program: this.writeProgram(answer.program) } : answer;
    this.write(formatAnswer({ cycle, answer: numbered }));
  }

  /** Writes the files that it has loaded, and any more when it loads them. Returns its number. */
  private writeProgram(program: Program): number {
    const { sources, files, imports } = program;
    const number = this.programs++;
    const written = { files: 0, imports: 0 };
    this.write(formatLine("source", [number, sources.entry, this.placeOf(sources)]));
    program.onGrowth = () => {
      for (const [name, { source }] of [...files].slice(written.files)) this.write(formatFile(number, name, source));
      for (const { importer, specifier, name } of imports.slice(written.imports))
        this.write(formatLine("import", [number, importer, specifier, name]));
      [written.files, written.imports] = [files.size, imports.length];
    };
    program.onGrowth();
    return number;
  }
}

function describe(subject: Subject): Recording["subject"] {
  if (subject instanceof DesktopSubject) return { kind: "desktop", demos: subject.demos };
  return subject instanceof LabSubject ? { kind: "lab", check: subject.check } : { kind: "program" };
}
