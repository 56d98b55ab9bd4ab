// What stays under every view: why the run has failed, and the notes of its mistakes.

import { notesOf } from "../../diagnosis/notes.ts";
import { wrap } from "../../windows/characters.ts";
import type { Run } from "../run/run.ts";
import { textAt } from "../run/subject.ts";
import { ACCENT, BAD, FAINT, type Row, STRONG } from "./canvas.ts";
import type { Failure } from "./failure.ts";

/** The newest are shown. */
const MAX_NOTES_SHOWN = 2;

export function bannerOf(run: Run, failure: Failure | undefined, cols: number, room: number): Row[] {
  const rowsOf = (text: string, attr: number): Row[] =>
    text
      .split("\n")
      .filter((line) => line.trim())
      .flatMap((line) => wrap(line, cols - 2))
      .map((line) => [[line, attr]]);
  const notes = notesOf(run.machine)?.all ?? [];
  const { place } = failure ?? {};
  const rows = [
    ...(place ? rowsOf(`Your last line, ${place}:  ${textAt(run.subject, place) ?? ""}`, STRONG) : []),
    ...rowsOf(failure?.text ?? "", BAD),
    ...notes.slice(-MAX_NOTES_SHOWN).flatMap(({ text }) => rowsOf(`Note: ${text}`, ACCENT)),
  ];
  if (rows.length === 0 || room < 2) return [];
  const earlier =
    notes.length > MAX_NOTES_SHOWN ? `${notes.length - MAX_NOTES_SHOWN} earlier notes are told at the end; ` : "";
  const label = ` ${rows.length >= room ? "this is cut short; " : earlier}m hides this ─`;
  return [[[label.padStart(cols - 2, "─"), FAINT]], ...rows.slice(0, room - 1)];
}
