// Programs with many states or long runs. The limits on schedules also notice a reduction that has stopped working.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { explore, ROOT } from "../helpers/command.ts";

const read = (name) => readFileSync(join(ROOT, "test/fixtures/large", name), "utf8");
const search = (source, schedules) => explore(source, "--preempt", "--schedules", String(schedules));

test.each([
  ["santa.ts", /AssertionError/],
  ["bakery.ts", /AssertionError: 2 == 1/],
  ["disk-queue.ts", /ata0: /],
])("%s fails as it is", async (name, cause) => {
  const { status, stdout } = await search(read(name), 5000);
  expect(stdout).toMatch(/^Found after/);
  expect([status, stdout]).toEqual([1, expect.stringMatching(cause)]);
});

test.each([
  ["santa.ts", 2500],
  ["bakery.ts", 2000],
  ["disk-queue.ts", 1000],
])("%s is proved within %d schedules once it is corrected", async (name, schedules) => {
  // The benchmark has the bakery with four processes, which takes a minute.
  const source = read(name).replace("FIXED = false", "FIXED = true").replace("const N = 4", "const N = 3");
  const { status, stdout } = await search(source, schedules);
  expect([status, stdout]).toEqual([0, expect.stringContaining("That is every schedule:")]);
});
