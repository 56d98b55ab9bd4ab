// Grades a folder of submissions, as many at once as there are processors, into one CSV.

import { availableParallelism } from "node:os";
import { stringify } from "csv-stringify/sync";
import { from, lastValueFrom, mergeMap } from "rxjs";
import { UsageError } from "../../../diagnosis/errors.ts";
import { counted } from "../../../explorer/words.ts";
import type { Verdict } from "../../../tools/grader/judge.ts";
import { loadLab } from "../../../tools/grader/subject.ts";
import { plain } from "../../../windows/characters.ts";
import { shortPath } from "../files.ts";
import { OutputFile } from "../output.ts";
import { checksOf, findLab, type LabFolder, ourLabs } from "./catalog.ts";
import { grade } from "./grade.ts";
import { indent, say } from "./say.ts";
import { type Submission, submissionsIn } from "./submissions.ts";

const HEADER = ["student", "score", "out of", "problem"];

interface Column {
  lab: LabFolder;
  name: string;
  points: number;
}

interface Row {
  student: string;
  passed: Set<Column>;
  /** The labs in which no check could run, and why. */
  problems: Map<LabFolder, string>;
}

const pointsOf = (columns: Iterable<Column>): number => [...columns].reduce((sum, { points }) => sum + points, 0);

export async function gradeClass(words: string[], folder: string, csv: string): Promise<void> {
  const named = words.map((word) => findLab(word));
  const submissions = submissionsIn(folder, named.length === 1 ? named[0] : undefined);
  const isHandedIn = (lab: LabFolder): boolean => submissions.some((each) => each.filesOf(lab).length > 0);
  const labs = named.length > 0 ? named : ourLabs().filter(isHandedIn);
  if (!labs.some(isHandedIn))
    throw new UsageError(
      `${folder} has no submissions: it should hold a folder for each student, with the lab's file in it`,
    );
  const columns = labs.flatMap((lab) =>
    Object.entries(loadLab(checksOf(lab)).checks).map(([name, { points = 1 }]) => ({ lab, name, points })),
  );
  // A file that is not ours to replace is refused now, and not after all the work.
  const open = (): OutputFile => new OutputFile(csv, "table of grades", HEADER.join());
  open().abandon();

  const rows: Row[] = [];
  const width = Math.max(...submissions.map(({ student }) => student.length));
  async function gradeOne(submission: Submission, index: number): Promise<void> {
    const row = await rowOf(submission, labs, columns);
    rows[index] = row;
    const score = `${String(pointsOf(row.passed)).padStart(3)} of ${pointsOf(columns)}`;
    say(`${row.student.replace(/\s/g, " ").padEnd(width)}  ${score}  ${problemsOf(row)}`.trimEnd());
  }
  await lastValueFrom(from(submissions).pipe(mergeMap(gradeOne, availableParallelism())));

  const file = open();
  file.write(csvOf(rows, columns));
  file.close();
  if (file.failure) throw new UsageError(file.failure);
  summarize(rows, columns);
  say(`\nThe grades of ${counted(rows.length, "student")} are in ${csv}.`);
  process.exitCode = rows.every(({ passed }) => passed.size === columns.length) ? 0 : 1;
}

async function rowOf({ student, filesOf }: Submission, labs: LabFolder[], columns: Column[]): Promise<Row> {
  const row: Row = { student, passed: new Set(), problems: new Map() };
  for (const lab of labs) {
    const [file, ...others] = filesOf(lab);
    const due = columns.filter((column) => column.lab === lab);
    if (!file) row.problems.set(lab, `there is no ${lab.name}.ts`);
    else if (others.length > 0)
      row.problems.set(
        lab,
        `not graded, because there are several files: ${[file, ...others].map(shortPath).join(", ")}`,
      );
    else {
      const verdicts: Verdict[] = [];
      for await (const verdict of grade({ lab, file }, due.length, "without recordings")) verdicts.push(verdict);
      for (const [index, column] of due.entries()) if (verdicts[index]?.isPassed) row.passed.add(column);
      if (verdicts.every(({ isUnread }) => isUnread)) row.problems.set(lab, verdicts[0]?.output ?? "");
    }
  }
  return row;
}

const problemsOf = ({ problems }: Row): string => plain([...problems.values()].join("; ")).replace(/\s+/g, " ");

/** With a byte order mark, Excel reads the names as UTF-8. One that it would take for a formula gets a quote before it. */
function csvOf(rows: Row[], columns: Column[]): string {
  const cellsOf = (row: Row): (string | number)[] => [
    ...[row.student, pointsOf(row.passed), pointsOf(columns), problemsOf(row)],
    ...columns.map((column) => (row.passed.has(column) ? column.points : 0)),
  ];
  const header = [...HEADER, ...columns.map(({ lab, name }) => `${lab.name}: ${name}`)];
  return stringify([header, ...rows.map(cellsOf)], { bom: true, escape_formulas: true });
}

/** Work that did not run at all says nothing of any one check. */
function summarize(rows: Row[], columns: Column[]): void {
  const counts = columns.map((column) => {
    const graded = rows.filter(({ problems }) => !problems.has(column.lab));
    return { ...column, of: graded.length, failed: graded.filter(({ passed }) => !passed.has(column)).length };
  });
  const failures = counts.filter(({ failed }) => failed > 0).sort((a, b) => b.failed - a.failed);
  say(
    failures.length > 0
      ? "\nThe checks that the class failed, of the work that ran:\n"
      : "\nNo work that ran has failed a check.",
  );
  for (const { lab, name, failed, of } of failures)
    say(`${`${failed} of ${of}`.padStart(12)}  ${indent(`${lab.name}: ${name}`, 14).trimStart()}`);
}
