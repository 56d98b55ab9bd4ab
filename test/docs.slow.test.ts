// Every example in the manual is run. A code block whose first line names a file is saved as that file, and
// helpers/examples.ts checks each `console` block.

import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { folder, ROOT, xinuwin } from "./helpers/command.ts";
import { checkExamples } from "./helpers/examples.ts";

const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

function anchorsOf(path) {
  const headings = readFileSync(path, "utf8").match(/(?<=^#+ ).*/gm);
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

describe.each(PAGES)("%s", (page) => {
  const text = readFileSync(join(ROOT, page), "utf8");
  const blocks = Array.from(text.matchAll(/^```(\w*)\n(.*?)^```$/gms), ([, kind, body]) => ({ kind, body }));

  test("links lead somewhere", () => {
    const isBroken = ([, link, anchor]) => {
      const path = join(ROOT, link ? join(dirname(page), link) : page);
      return !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor));
    };
    const links = [...text.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)];
    expect(links.filter(isBroken).map(([link]) => link)).toEqual([]);
  });

  test.runIf(blocks.some(({ kind }) => kind === "ts" || kind === "console"))(
    "examples type-check and do what it says",
    async () => {
      const cwd = folder();
      await xinuwin(["new", "."], { cwd });
      for (const name of ["main.ts", "shout.ts"]) rmSync(join(cwd, name));
      writeFileSync(join(cwd, "empty.ts"), "");
      for (const { kind, body } of blocks) {
        if (kind === "ts" || kind === "python") writeFileSync(join(cwd, /^(?:\/\/|#) (\S+)\n/.exec(body)[1]), body);
        if (kind === "console") checkExamples(body, cwd);
      }
      const modules = join(ROOT, "node_modules");
      const flags = ["--types", "node", "--typeRoots", join(modules, "@types")];
      const tsc = spawnSync(join(modules, ".bin/tsc"), flags, { cwd, encoding: "utf8" });
      expect(tsc).toMatchObject({ status: 0, stdout: "", stderr: "" });
    },
  );
});

test("the sizes on the architecture page are within a tenth of the truth", () => {
  const rows = [...readFileSync(join(ROOT, "docs/architecture.md"), "utf8").matchAll(/^\| `(\S+\/)` \| ([\d,]+) /gm)];
  expect(rows).toHaveLength(17);
  for (const [, dir, stated] of rows) {
    const files = readdirSync(join(ROOT, dir), { recursive: true }).filter((name) => /\.(tsx?|css)$/.test(name));
    const lines = files.flatMap((name) => readFileSync(join(ROOT, dir, name), "utf8").match(/\n/g)).length;
    expect(Math.abs(stated.replace(",", "") / lines - 1), `${dir} has ${lines} lines`).toBeLessThan(0.1);
  }
});
