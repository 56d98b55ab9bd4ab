import assert from "node:assert";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { atMost, CLI, compare, inTurns, scratch } from "./measure.ts";

export const CLASSICS = "test/fixtures/classics";

const LARGE = "test/fixtures/large";
const COMPLETE = /That is every schedule: the program has ([\d,]+) states/;

/** What the whole command prints, and the seconds that it takes. */
function timed(command, args, cwd?: string) {
  const began = performance.now();
  const { stdout } = spawnSync(command, args, { encoding: "utf8", cwd });
  return { stdout, seconds: (performance.now() - began) / 1000 };
}

const explore = (file, seconds, ...flags) =>
  timed(process.execPath, [CLI, "explore", file, "--preempt", "--seconds", seconds, ...flags]);

export function timeTo(verdict, file, ...flags) {
  const { stdout, seconds } = explore(file, "60", ...flags);
  assert.match(stdout, verdict);
  return seconds;
}

export const mended = (name, folder = CLASSICS) =>
  scratch(name, readFileSync(join(folder, name), "utf8").replace("FIXED = false", "FIXED = true"));

export async function explorer() {
  const names = readdirSync(CLASSICS);
  const finds = names.map((name) => () => timeTo(/^Found after/, join(CLASSICS, name)));
  const slowest = Math.max(...(await inTurns(finds, 3)));
  compare(`To find and shrink the hardest of ${names.length} classic races`, "s", slowest, "the aim", 3, atMost(1));

  const mendable = names.filter((name) => name !== "reorder-10.ts");
  const proofs = await inTurns(
    mendable.map((name) => mended(name)).map((file) => () => timeTo(/That is every schedule:/, file)),
    3,
  );
  const [first, second] = mendable.map((name, index) => [name, proofs[index]]).sort((a, b) => b[1] - a[1]);
  compare(
    `To see every schedule of the hardest corrected one, \`${first[0]}\``,
    "s",
    first[1],
    "the aim",
    10,
    atMost(1),
  );
  compare(`The same for the next hardest, \`${second[0]}\``, "s", second[1], "the aim", 10, atMost(1));
  compare(
    "The same for five philosophers",
    "s",
    proofs[mendable.indexOf("five-philosophers.ts")],
    "the aim",
    3,
    atMost(1),
  );

  for (const [name, aim] of Object.entries({ "santa.ts": 10, "disk-queue.ts": 5 })) {
    const file = mended(name, LARGE);
    const [seconds] = await inTurns([() => timeTo(/That is every schedule/, file)], 3);
    compare(`The same for \`${name}\``, "s", seconds, "the aim", aim, atMost(1));
  }

  const mine = join(dirname(scratch("empty", "")), "mine");
  timed(process.execPath, [CLI, "new", mine]);
  const [seconds] = await inTurns([() => timeTo(COMPLETE, join(mine, "main.ts"), "--keys", "hi<Enter>")], 3);
  compare("The same for the README's example, with three keys", "s", seconds, "the aim", 5, atMost(1));
}

/** Lamport's bakery for four processes, beside the model checker Spin. */
export async function bakery() {
  if (["spin", "gcc"].some((command) => spawnSync(command, ["--version"]).error)) {
    console.error("The bakery is left out, because it needs spin and gcc.");
    return;
  }
  const folder = dirname(scratch("bakery.pml", readFileSync("test/bench/bakery.pml", "utf8")));
  let spinStates = 0;
  function spin() {
    const steps = [
      timed("spin", ["-a", "bakery.pml"], folder),
      timed("gcc", ["-O2", "-DSAFETY", "-o", "pan", "pan.c"], folder),
      timed(join(folder, "pan"), [], folder),
    ];
    const { stdout } = steps[2];
    assert.match(stdout, /errors: 0/);
    assert.doesNotMatch(stdout, /too small|not completed/i);
    spinStates = Number(/(\S+) states, stored/.exec(stdout)?.[1]);
    return steps.reduce((sum, { seconds }) => sum + seconds, 0);
  }
  const [spinSeconds] = await inTurns([spin], 5);

  const { stdout, seconds } = explore(mended("bakery.ts", LARGE), "900");
  assert.match(stdout, COMPLETE);
  const states = Number(COMPLETE.exec(stdout)?.[1].replaceAll(",", ""));
  compare("To see every schedule of the corrected `bakery.ts`", "s", seconds, "Spin", spinSeconds);
  compare("States in that search", "thousand", states / 1000, "Spin", spinStates / 1000);
  compare("States a second in it", "thousand", states / seconds / 1000, "Spin", spinStates / spinSeconds / 1000);
}
