// Every example in the manual is run. A code block whose first line names a file is saved as that file; each
// `$` line of a `console` block is run, and the lines under it must appear in its output, in order.

import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { CLI, folder, ROOT, xinuwin } from "./helpers/command.ts";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

function shell(line, cwd) {
  // The manual's searches all come to an end, but on a busy computer not in the usual time.
  const patient = line.replace("xinuwin explore", "$& --seconds 200");
  const script = `xinuwin() { "${process.execPath}" "${CLI}" "$@"; }; exec 2>&1; ${patient}`;
  return spawnSync("sh", ["-c", script], { cwd, encoding: "utf8" }).stdout;
}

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
        for (const example of kind === "console" ? body.split(/^\$ /m).slice(1) : []) {
          const [command, ...wanted] = example.trimEnd().split("\n");
          const output = shell(command, cwd);
          let from = 0;
          if (wanted.length === 0) expect(output, command).not.toMatch(/^xinuwin: /m);
          for (const line of wanted.map((shown) => shown.trimEnd()).filter((shown) => shown !== "...")) {
            expect(output.slice(from), command).toContain(line);
            from = output.indexOf(line, from) + line.length;
          }
        }
      }
      const modules = join(ROOT, "node_modules");
      expect(shell(`"${modules}/.bin/tsc" --types node --typeRoots "${modules}/@types"`, cwd)).toBe("");
    },
  );
});

test("the sizes on the architecture page are within a tenth of the truth", () => {
  const rows = [...readFileSync(join(ROOT, "docs/architecture.md"), "utf8").matchAll(/^\| `(\S+\/)` \| ([\d,]+) /gm)];
  expect(rows).toHaveLength(15);
  for (const [, dir, stated] of rows) {
    const files = readdirSync(join(ROOT, dir), { recursive: true }).filter((name) => /\.(tsx?|css)$/.test(name));
    const lines = files.flatMap((name) => readFileSync(join(ROOT, dir, name), "utf8").match(/\n/g)).length;
    expect(Math.abs(stated.replace(",", "") / lines - 1), `${dir} has ${lines} lines`).toBeLessThan(0.1);
  }
});
