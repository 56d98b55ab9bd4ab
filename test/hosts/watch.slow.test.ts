// `--watch` follows the paths of a program's files, whatever happens to the files and folders on the way.

import { mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { folder, program } from "../helpers/command.ts";
import { openTerminal, pause } from "../helpers/terminal.ts";

const saying = (word) => program(`yield* x.printf("${word}");`);
const IMPORTING = program("yield* x.printf(word);", 'import { word } from "./lib/word";');
const exporting = (word) => `export const word = "${word}";`;

function disk(files) {
  const root = folder(files);
  const at = (name) => join(root, name);
  return {
    write(name, text) {
      mkdirSync(dirname(at(name)), { recursive: true });
      writeFileSync(at(name), text);
    },
    link(name, target) {
      rmSync(at(name), { force: true });
      symlinkSync(target, at(name));
    },
    remove: (name) => rmSync(at(name), { recursive: true }),
    rename: (from, to) => renameSync(at(from), at(to)),
    watch: (file, from = ".") => openTerminal(["run", file, "--watch"], { cwd: at(from) }),
  };
}

test.each([
  ["from outside", "mine/p.ts", "."],
  ["from inside", "p.ts", "mine"],
])("a folder that is removed and made again, %s", async (_, file, from) => {
  const { write, remove, watch } = disk({ "mine/p.ts": saying("first") });
  const terminal = watch(file, from);
  await terminal.see("first");
  remove("mine");
  await terminal.see(/cannot read .*p\.ts: no such file/);
  write("mine/p.ts", saying("second"));
  await terminal.see("second");
  remove("mine");
  write("mine/p.ts", saying("third"));
  await terminal.see("third");
  write("mine/p.ts", saying("fourth"));
  await terminal.see("fourth");
  expect(await terminal.quit()).toBe(0);
});

test.each([
  ["source", "p.ts", "p.ts", (dir) => `${dir}/p.ts`],
  ["folder", "now", "now/p.ts", (dir) => dir],
])("a %s that is a symbolic link: saved, saved by a rename, and pointed elsewhere", async (_, name, file, to) => {
  const { write, link, rename, watch } = disk({ "a/p.ts": saying("first"), "b/p.ts": saying("fourth") });
  link(name, to("a"));
  const terminal = watch(file);
  await terminal.see("first");
  write("a/p.ts", saying("second"));
  await terminal.see("second");
  write("a/p.tmp", saying("third"));
  rename("a/p.tmp", "a/p.ts");
  await terminal.see("third");
  link(name, to("b"));
  await terminal.see("fourth");
  write("b/p.ts", saying("fifth"));
  await terminal.see("fifth");
});

test("an imported file that is still to be written, in a folder that is still to be made", async () => {
  const { write, link, watch } = disk({ "p.ts": saying("first"), "shared.ts": exporting("third") });
  const terminal = watch("p.ts");
  await terminal.see("first");
  write("p.ts", IMPORTING);
  await terminal.see("./lib/word");
  write("lib/word.ts", exporting("second"));
  await terminal.see("second");
  link("lib/word.ts", "../shared.ts");
  await terminal.see("third");
  write("shared.ts", exporting("fourth"));
  await terminal.see("fourth");
});

test("a file that is no part of the program does not start it again", async () => {
  const { write, watch } = disk({ "p.ts": program('yield* x.printf("ready"); yield* x.read(0, 99);') });
  const terminal = watch("p.ts");
  await terminal.see("ready");
  terminal.send("typed");
  await terminal.see("readytyped");
  write("other.ts", "");
  await pause(600);
  terminal.send("!");
  await terminal.see("readytyped!");
});
