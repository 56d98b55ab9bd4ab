// Well-known bugs. The explorer finds each, and finds nothing once it is corrected.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { explore, ROOT } from "../helpers/command.ts";
import { effort } from "../helpers/effort.ts";

const CLASSICS = join(ROOT, "test/fixtures/classics");
const COMPLETE = /That is every schedule: the program has [\d,]+ states?/;

describe.each(readdirSync(CLASSICS))("%s", (name) => {
  const source = readFileSync(join(CLASSICS, name), "utf8");

  test("is found", async () => expect((await explore(source, "--preempt")).status).toBe(1));

  test("is not accused once it is corrected", async () => {
    const isLarge = name === "reorder-10.ts" || (name === "stack.ts" && effort(true, false));
    const { status, stdout } = await explore(
      source.replace("FIXED = false", "FIXED = true"),
      "--preempt",
      "--schedules",
      isLarge ? "500" : "30000",
    );
    expect([status, COMPLETE.test(stdout)]).toEqual([0, !isLarge]);
  });
});
