// The path that users run, beside the library's. Both sides are whole processes, less the time for a program of no calls.

import assert from "node:assert";
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { atMost, CLI, compare, inTurns, scratch } from "./measure.ts";

const CALLS = 2_000_000;

const programOf = (calls) => `
export default function* main() {
  const [ping, pong] = [yield* x.screate(0), yield* x.screate(0)];
  yield* x.resume(yield* x.create(function* () {
    for (let trip = 0; trip < ${calls / 4}; trip++) { yield* x.wait(ping); yield* x.signal(pong); }
  }));
  for (let trip = 0; trip < ${calls / 4}; trip++) { yield* x.signal(ping); yield* x.wait(pong); }
  yield* x.printf("done");
}`;

function timed(...args) {
  return () => {
    const began = performance.now();
    assert.match(spawnSync(process.execPath, args, { encoding: "utf8" }).stdout, /^done/);
    return performance.now() - began;
  };
}

function booted(calls) {
  const head = `import * as x from "${pathToFileURL(resolve("dist/index.js"))}";`;
  const tail = "const machine = x.boot(main); machine.run(); console.log(machine.screen.lines()[0]);";
  return timed(scratch("boot.mjs", `${head}${programOf(calls)}\n${tail}`));
}

function run(calls, ...flags) {
  return timed(CLI, "run", scratch("p.ts", `import * as x from "xinuwin";${programOf(calls)}`), "--headless", ...flags);
}

export async function command() {
  // A run that is recorded keeps the same log as a live one, and so could be rewound.
  const recorded = (calls) => run(calls, "--record", scratch("r.rec", ""));
  const all = await inTurns([booted, run, recorded].flatMap((make) => [make(CALLS), make(0)]));
  const [boot, plain, logged] = [0, 2, 4].map((index) => all[index] - all[index + 1]);
  compare("Two million calls under `xinuwin run`", "ms", plain, "`boot`", boot, atMost(2));
  compare("The same, with the log that rewinding needs", "ms", logged, "`boot`", boot, atMost(2));
}
