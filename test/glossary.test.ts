// docs.slow.test.ts checks that the links of every page lead somewhere.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./helpers/command.ts";

const rows = readFileSync(join(ROOT, "docs/glossary.md"), "utf8").match(/^\|.*/gm).slice(2);

test("each row of the glossary has a term, a link and a meaning", () => {
  expect(rows.filter((row) => !/^\| \[[^\]]+\]\(\S+\) \| [^|]+\. \|$/.test(row))).toEqual([]);
});

test("the terms are in alphabetical order, letter by letter, and none comes twice", () => {
  const keys = rows.map((row) => /\[([^\],]+)/.exec(row)[1].toLowerCase().replace(/\W/g, ""));
  expect(keys).toEqual([...new Set(keys)].sort());
});
