// Checks a `console` block of the manual. Each `$` line is run, and the lines under it must appear in its output, in order.
// Every command must exit with 0. To show a failure, follow the line with `$ echo $?` and the status of its last command.

import { spawnSync } from "node:child_process";
import { expect } from "vitest";
import { CLI } from "./command.ts";

const SHOW_STATUS = "echo $?";

/** Runs a line of the shell. `status` is that of its last command, and `earlier` has those of the others. */
function shell(line, cwd) {
  const script = [
    `xinuwin() { "${process.execPath}" "${CLI}" "$@"; }`,
    "exec 2>&1",
    // Before each command, even in a subshell, bash reports the statuses of the pipeline that has just ended.
    `set -o functrace; trap 'echo "$\{PIPESTATUS[@]}" >&3' DEBUG`,
    // The manual's searches all come to an end, but on a busy computer not in the usual time.
    line.replace("xinuwin explore", "$& --seconds 200"),
    "true",
  ].join("\n");
  const { output, status } = spawnSync("bash", ["-c", script], { cwd, encoding: "utf8", stdio: Array(4).fill("pipe") });
  expect(status, `${line} could not be run to its end: ${output[1]}`).toBe(0);
  const statuses = output[3].match(/\d+/g).map(Number);
  return { output: output[1], status: statuses.at(-1), earlier: statuses.slice(0, -1) };
}

function examplesOf(block) {
  const examples = [];
  for (const text of block.split(/^\$ /m).slice(1)) {
    const [line, ...shown] = text.trimEnd().split("\n");
    if (line === SHOW_STATUS) examples.at(-1).status = Number(shown.join());
    else examples.push({ line, status: 0, wanted: shown.map((each) => each.trimEnd()) });
  }
  return examples;
}

export function checkExamples(block, cwd) {
  for (const { line, wanted, status } of examplesOf(block)) {
    const ran = shell(line, cwd);
    let from = 0;
    if (wanted.length === 0) expect(ran.output, line).not.toMatch(/^xinuwin: /m);
    for (const text of wanted.filter((each) => each !== "...")) {
      expect(ran.output.slice(from), line).toContain(text);
      from = ran.output.indexOf(text, from) + text.length;
    }
    expect(ran.earlier.filter(Boolean), `the status of an earlier command of ${line}\n${ran.output}`).toEqual([]);
    expect(ran.status, `the status of ${line}\n${ran.output}`).toBe(status);
  }
}
