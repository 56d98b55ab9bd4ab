import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Bench } from "tinybench";

export const CLI = resolve("dist/cli.js");
const ROUNDS = 7;

export function percentile(values, share) {
  return values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];
}

/** The median of each measurement, or another percentile. They take turns, so that a busy moment on the computer hits all alike. */
export async function inTurns(measurements, rounds = ROUNDS, share = 0.5) {
  const results = measurements.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, measure] of measurements.entries()) results[index].push(await measure());
  }
  return results.map((values) => percentile(values, share));
}

/** The milliseconds that one call of each task takes, garbage collection included, in its least disturbed round. */
export function times(...tasks) {
  const meanOf = (task) => async () => {
    const bench = new Bench({ time: 150, iterations: 3, warmupTime: 50, warmupIterations: 1, throws: true });
    const [{ result }] = await bench.add("task", task).run();
    return result.latency.mean;
  };
  return inTurns(tasks.map(meanOf), 2 * ROUNDS, 0);
}

export const figure = (value) => value.toLocaleString("en-US", { maximumSignificantDigits: value < 10 ? 2 : 3 });

export const atLeast = (limit) => ({ text: `at least ${limit}`, holds: (ratio) => ratio >= limit });
export const atMost = (limit) => ({ text: `at most ${limit}`, holds: (ratio) => ratio <= limit });

/** Prints one row of the table. The ratio is ours over the peer's. */
export function compare(work, unit, ours, peer, theirs, target) {
  const ratio = ours / theirs;
  const verdict = target ? `${target.text}: ${target.holds(ratio) ? "met" : "**missed**"}` : "";
  const shown = ratio < 0.01 ? figure(ratio) : ratio.toFixed(2);
  console.log(`| ${work} | ${figure(ours)} ${unit} | ${peer}: ${figure(theirs)} | ${shown} | ${verdict} |`);
}

const scratchDirs: string[] = [];
process.on("exit", () => {
  for (const dir of scratchDirs) rmSync(dir, { recursive: true, force: true });
});

/** Writes a file that lasts as long as this process, and returns its path. */
export function scratch(name, contents) {
  const dir = mkdtempSync(join(tmpdir(), "xinuwin-bench-"));
  scratchDirs.push(dir);
  writeFileSync(join(dir, name), contents);
  return join(dir, name);
}
