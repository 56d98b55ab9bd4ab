// Every example in the manual is run. A code block whose first line names a file is saved as that file; each
// `$` line of a `console` block is run, and the lines under it must appear in its output, in order.

import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { CLI, folder, ROOT } from "./helpers/command.ts";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

function shell(line, cwd) {
  const script = `xinuwin() { "${process.execPath}" "${CLI}" "$@"; }; exec 2>&1; ${line}`;
  return spawnSync("sh", ["-c", script], { cwd, encoding: "utf8" }).stdout;
}

describe.each(PAGES)("%s", (page) => {
  const text = readFileSync(join(ROOT, page), "utf8");
  const blocks = Array.from(text.matchAll(/^```(\w*)\n(.*?)^```$/gms), ([, kind, body]) => ({ kind, body }));

  test("links lead somewhere", () => {
    const links = Array.from(text.matchAll(/\]\((?!https?:|#)([^)#]+)/g), ([, link]) => link);
    expect(links.filter((link) => !existsSync(join(ROOT, dirname(page), link)))).toEqual([]);
  });

  test.runIf(blocks.some(({ kind }) => kind === "ts" || kind === "console"))(
    "examples type-check and do what it says",
    () => {
      const cwd = folder();
      shell("xinuwin new . && rm main.ts shout.ts", cwd);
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
