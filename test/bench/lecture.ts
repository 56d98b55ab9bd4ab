import assert from "node:assert";
import { spawn } from "node:child_process";
import { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { atMost, CLI, compare, inTurns, scratch } from "./measure.ts";

const COUNTER = `let lines = 0;
process.stdin.on("data", (bytes) => { for (let at = 0; (at = bytes.indexOf(10, at) + 1); ) lines++; });
process.stdin.on("end", () => console.log(lines));`;

export async function lecture() {
  const million = Buffer.from(Array.from({ length: 1e6 }, (_, n) => `${(n / 7).toFixed(2)}\n`).join(""));
  const spy = scratch("spy.cjs", 'process.on("exit", () => console.error(process.resourceUsage().maxRSS / 1024))');

  async function pipe(millions, args, wanted, lines = million) {
    const began = performance.now();
    const child = spawn(process.execPath, ["--require", spy, ...args]);
    Readable.from(Array(millions).fill(lines)).pipe(child.stdin);
    const [output, memory] = await Promise.all([text(child.stdout), text(child.stderr)]);
    assert.match(output, wanted);
    return { ms: performance.now() - began, memory: Number(memory) };
  }
  const bbl = (millions, ...flags) => pipe(millions, [CLI, "bbl", ...flags], /█/);

  const runs = [() => bbl(1), () => bbl(1, "--plot"), () => pipe(1, ["-e", COUNTER], /^1000000/)];
  const [ours, plot, bare] = await inTurns(runs.map((run) => async () => (await run()).ms));
  compare("A million lines through `xinuwin bbl`", "ms", ours, "a line counter", bare, atMost(5));
  compare("The same with `--plot`, which looks at each one", "ms", plot, "a line counter", bare, atMost(5));
  const grouped = Buffer.from(
    Array.from({ length: 1e5 }, (_, n) => `${(1e3 + n / 7).toLocaleString("en-US")}\n`).join(""),
  );
  const slow = [
    () => pipe(1, [CLI, "bbl", "--plot"], /█/, grouped),
    () => pipe(1, ["-e", COUNTER], /^100000/, grouped),
  ];
  const [whole, counted] = await inTurns(slow.map((run) => async () => (await run()).ms));
  compare("100,000 lines such as `1,250.5` with `--plot`, each read in full", "ms", whole, "a line counter", counted);
  const [ten, one] = await inTurns([10, 1].map((millions) => async () => (await bbl(millions)).memory));
  compare("Peak memory for ten million lines", "MB", ten, "one million", one, atMost(1.2));
}
