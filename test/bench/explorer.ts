import assert from "node:assert";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { atMost, CLI, compare, inTurns, scratch } from "./measure.ts";

export const CLASSICS = "test/fixtures/classics";

/** The seconds that the whole command takes. */
export function timeTo(verdict, file) {
  const began = performance.now();
  const args = [CLI, "explore", file, "--preempt", "--seconds", "60"];
  assert.match(spawnSync(process.execPath, args, { encoding: "utf8" }).stdout, verdict);
  return (performance.now() - began) / 1000;
}

export const mended = (name) =>
  scratch(name, readFileSync(join(CLASSICS, name), "utf8").replace("FIXED = false", "FIXED = true"));

export async function explorer() {
  const names = readdirSync(CLASSICS);
  const finds = names.map((name) => () => timeTo(/^Found after/, join(CLASSICS, name)));
  const slowest = Math.max(...(await inTurns(finds, 3)));
  compare(`To find and shrink the hardest of ${names.length} classic races`, "s", slowest, "the aim", 3, atMost(1));

  const mendable = names.filter((name) => name !== "reorder-10.ts");
  const proofs = await inTurns(
    mendable.map(mended).map((file) => () => timeTo(/That is every schedule:/, file)),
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
}
