import assert from "node:assert";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { atLeast, atMost, CLI, compare, inTurns, scratch } from "./measure.ts";

const RACES = "test/fixtures/races";
const SECONDS = 3;

function explore(file, status) {
  const began = performance.now();
  const run = spawnSync(process.execPath, [CLI, "explore", file, "--seconds", String(SECONDS)], { encoding: "utf8" });
  assert.equal(run.status, status, run.stdout + run.stderr);
  const schedules = Number(/([\d,]+) schedule/.exec(run.stdout)[1].replaceAll(",", ""));
  return { schedules, seconds: (performance.now() - began) / 1000 };
}

export async function explorer() {
  const finds = readdirSync(RACES).map((name) => () => explore(join(RACES, name), 1).seconds);
  const slowest = Math.max(...(await inTurns(finds, 3)));
  compare("`xinuwin explore` finds and shrinks the hardest of six races", "s", slowest, "the aim", 3, atMost(1));

  // The other corrected programs run out of schedules too soon to be timed.
  for (const name of ["philosophers", "two-stage", "exact-points"]) {
    const source = readFileSync(join(RACES, `${name}.ts`), "utf8");
    const file = scratch(`${name}.ts`, source.replace("MENDED = false", "MENDED = true"));
    const [rate] = await inTurns([() => explore(file, 0).schedules / SECONDS], 3);
    compare(`Schedules of the corrected \`${name}.ts\``, "a second", rate, "the aim", 20_000, atLeast(1));
  }
}
