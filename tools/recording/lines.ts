// Each kind of line that a recording may have, in each version of the format: where it may stand,
// what values it takes, and what it adds to the recording.

import { MS_PER_DAY } from "../../kernel/clock.ts";
import type { Input } from "../../machine.ts";
import { MAX_SIZE } from "../../windows/screen.ts";
import type { Answer } from "../run/desktop.ts";
import { type Check, type HeldProgram, INPUTS, isText, type Recording, upTo } from "./format.ts";

/** A recording, as far as it has been read. */
export interface Draft extends Omit<Recording, "subject" | "options">, Partial<Pick<Recording, "subject" | "options">> {
  /** The stamp of the line that is being read. */
  cycle: number;
  /** The file whose text is still coming. */
  file?: { program: HeldProgram; name: string; length: number; lines: string[] };
}

export interface LineKind {
  /** A line of the `run` starts with its cycle. */
  part: "head" | "source" | "text" | "run";
  /** One check for each value, or one for any number of them. */
  takes: Check[] | Check;
  /** Returns false if the line makes no sense here. */
  add(draft: Draft, ...values: never[]): boolean | undefined;
}

const isCount = upTo(2 ** 31);

function subjectLine(
  takes: LineKind["takes"],
  make: (draft: Draft, ...values: string[]) => Draft["subject"],
): LineKind {
  function add(draft: Draft, ...values: string[]): boolean {
    const isFirst = !draft.subject;
    draft.subject = make(draft, ...values);
    return isFirst;
  }
  return { part: "head", takes, add };
}

function answerLine(takes: LineKind["takes"], make: (draft: Draft, ...values: never[]) => Answer<number>): LineKind {
  return {
    part: "run",
    takes,
    add: (draft, ...values) => void draft.answers.push({ cycle: draft.cycle, answer: make(draft, ...values) }),
  };
}

const isInOrder = ({ cycle, inputs }: Draft): boolean => cycle >= (inputs.at(-1)?.cycle ?? 0);

function inputLine(kind: string, fields: Record<string, Check>): LineKind {
  function add(draft: Draft, ...values: unknown[]): boolean {
    const input = { kind, ...Object.fromEntries(Object.keys(fields).map((field, index) => [field, values[index]])) };
    return isInOrder(draft) && draft.inputs.push({ cycle: draft.cycle, input: input as Input }) > 0;
  }
  return { part: "run", takes: Object.values(fields), add };
}

const COMMON: Record<string, LineKind> = {
  desktop: subjectLine(isText, (_, ...demos) => ({ kind: "desktop", demos })),
  machine: {
    part: "head",
    takes: [upTo(MAX_SIZE.cols, 1), upTo(MAX_SIZE.rows, 1), upTo(2 ** 32 - 1), upTo(MS_PER_DAY - 1), upTo(1e9)],
    add(draft, cols: number, rows: number, seed: number, timeOfDay: number, cyclesPerTick: number) {
      draft.options = { cols, rows, seed, timeOfDay, cyclesPerTick: cyclesPerTick || Infinity };
      return draft.subject !== undefined;
    },
  },
  ...Object.fromEntries(Object.entries(INPUTS).map(([kind, fields]) => [kind, inputLine(kind, fields)])),
  listed: answerLine(isText, (_, ...names: string[]) => ({ names })),
  refused: answerLine([isText], (_, error: string) => ({ error })),
  end: {
    part: "run",
    takes: [upTo(255), isText],
    add(draft, status: number, fingerprint: string) {
      draft.end = { cycle: draft.cycle, status, fingerprint };
      return isInOrder(draft);
    },
  },
};

const FORMAT_1: Record<string, LineKind> = {
  ...COMMON,
  program: subjectLine([isText, isText], ({ programs }, path = "", digest = "") => {
    programs.push({ path, digest });
    return { kind: "program" };
  }),
  lab: subjectLine([isText, isText, isText, isText], ({ programs }, path = "", digest = "", lab = "", check = "") => {
    programs.push({ path, digest }, { lab });
    return { kind: "lab", check };
  }),
  loaded: answerLine([isText, isText], ({ programs }, path: string, digest: string) => ({
    program: programs.push({ path, digest }) - 1,
  })),
};

/** Either separator is read, and `/` is written. */
const portable = (name: string): string => name.replaceAll("\\", "/");

const FORMAT_2: Record<string, LineKind> = {
  ...COMMON,
  release: {
    part: "head",
    takes: [isText, isText],
    add(draft, release: string, engine: string) {
      draft.maker = { release, engine };
      return true;
    },
  },
  preempt: {
    part: "head",
    takes: [],
    add(draft) {
      draft.preempts = true;
      return draft.subject !== undefined && draft.subject.kind !== "desktop";
    },
  },
  program: subjectLine([], () => ({ kind: "program" })),
  lab: subjectLine([isText], (_, check = "") => ({ kind: "lab", check })),
  source: {
    part: "source",
    takes: [isCount, isText, isText],
    add: ({ programs }, index: number, entry: string, place: string) =>
      programs.push({ entry: portable(entry), place: portable(place), files: new Map(), imports: [] }) === index + 1,
  },
  file: {
    part: "source",
    takes: [isCount, isText, upTo(2 ** 31, 1)],
    add(draft, index: number, name: string, length: number) {
      const program = draft.programs[index] as HeldProgram | undefined;
      draft.file = program && { program, name: portable(name), length, lines: [] };
      return program?.files.has(portable(name)) === false;
    },
  },
  text: {
    part: "text",
    takes: [isText],
    add(draft, line: string) {
      const { file } = draft;
      if (!file || file.lines.push(line) < file.length) return true;
      file.program.files.set(file.name, file.lines.join("\n"));
      draft.file = undefined;
      return true;
    },
  },
  import: {
    part: "source",
    takes: [isCount, isText, isText, isText],
    add({ programs }, index: number, importer: string, specifier: string, name: string) {
      const program = programs[index] as HeldProgram | undefined;
      program?.imports.push({ importer: portable(importer), specifier, name: portable(name) });
      return program !== undefined;
    },
  },
  loaded: answerLine([isCount], (_, program: number) => ({ program })),
};

const FORMAT_3: Record<string, LineKind> = {
  ...FORMAT_2,
  explored: {
    part: "head",
    takes: [],
    add(draft) {
      draft.isExplored = true;
      return draft.subject !== undefined && draft.subject.kind !== "desktop";
    },
  },
};

/** By version, from 1. */
export const FORMATS = [FORMAT_1, FORMAT_2, FORMAT_3].map((lines) => new Map(Object.entries(lines)));
