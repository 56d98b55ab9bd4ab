// Saves a run's inputs as they come, so that even a run that is killed can be replayed.

import { realpathSync } from "node:fs";
import { basename, dirname, relative, resolve, sep } from "node:path";
import { CYCLES_PER_TICK } from "../../boot.ts";
import { UsageError } from "../../hosts/node/errors.ts";
import { MB } from "../../hosts/node/files.ts";
import { OutputFile } from "../../hosts/node/output.ts";
import { PC_SIZE } from "../../windows/screen.ts";
import type { Loader } from "../loader/loader.ts";
import type { Run } from "../run/run.ts";
import { type Answer, DesktopSubject } from "../run/subject.ts";
import { formatHeader, formatInput, formatLine, MAX_RECORDING_SIZE, type Recording, SIGNATURE } from "./format.ts";

/** The folder from which a recording names its programs. */
export function homeOf(recording: string): string {
  return realpathSync(dirname(resolve(recording)));
}

export class Recorder {
  private readonly file: OutputFile;
  private isFull = false;

  constructor(
    path: string,
    private readonly run: Run,
  ) {
    this.file = new OutputFile(path, "recording", SIGNATURE);
    this.writeAll();
    if (this.failure) throw new UsageError(this.failure);
    run.onInput = (stamped, isNewFuture) => {
      if (!isNewFuture) return this.write(formatInput(stamped));
      this.file.restart();
      this.writeAll();
    };
    if (run.subject instanceof DesktopSubject)
      run.subject.onAnswer = (cycle, answer) => this.write(this.answerLine(cycle, answer));
  }

  get failure(): string | undefined {
    return (
      this.file.failure ??
      (this.isFull ? `${this.file.path} stops early, at the limit of ${MAX_RECORDING_SIZE / MB} MB` : undefined)
    );
  }

  /** The run must be at its end. */
  close(status: number): void {
    this.write(formatLine(`${this.run.machine.cycle} end`, [status, this.run.fingerprint]));
    this.file.close();
  }

  private write(text: string): void {
    this.isFull ||= this.file.size + text.length > MAX_RECORDING_SIZE;
    if (!this.isFull) this.file.write(text);
  }

  private writeAll(): void {
    const { subject, options, inputs } = this.run;
    const defaults = { ...PC_SIZE, seed: 1, timeOfDay: 0, cyclesPerTick: CYCLES_PER_TICK };
    const given = Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
    const isDesktop = subject instanceof DesktopSubject;
    const named: Recording["subject"] = isDesktop
      ? { kind: "desktop", values: subject.demos }
      : {
          kind: subject.labFrom ? "lab" : "program",
          values: [...this.nameOf(subject.loaders[0] as Loader), ...(subject.labFrom?.(homeOf(this.file.path)) ?? [])],
        };
    const answers = isDesktop ? Array.from(subject.answers, ([cycle, answer]) => this.answerLine(cycle, answer)) : [];
    this.isFull = false;
    this.write(
      [
        formatHeader({ subject: named, options: { ...defaults, ...given } }),
        ...answers,
        ...inputs.map(formatInput),
      ].join(""),
    );
  }

  private nameOf(loader: Loader): string[] {
    return [
      relative(homeOf(this.file.path), resolve(homeOf(loader.path), basename(loader.path))).replaceAll(sep, "/"),
      loader.compile(),
    ];
  }

  private answerLine(cycle: number, answer: Answer): string {
    if ("names" in answer) return formatLine(`${cycle} listed`, answer.names);
    return "error" in answer
      ? formatLine(`${cycle} refused`, [answer.error])
      : formatLine(`${cycle} loaded`, this.nameOf(answer.loader));
  }
}
