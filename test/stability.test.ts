// What users depend on. A line may be added to fixtures/public.txt, but none may be changed or taken out.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import * as api from "xinuwin";
import { DEMOS } from "../apps/demos/catalog.ts";
import { COMMANDS } from "../apps/shell/commands.ts";
import { makeProgram } from "../hosts/node/commands/program.ts";
import { ourLabs } from "../hosts/node/labs/catalog.ts";
import { VERSION } from "../tools/recording/format.ts";
import { folder, ROOT, xinuwin } from "./helpers/command.ts";

const PINNED = readFileSync(join(ROOT, "test/fixtures/public.txt"), "utf8").trimEnd().split(/\r?\n/);
const pinned = (kind) =>
  PINNED.filter((line) => line.startsWith(`${kind} `)).map((line) => line.slice(kind.length + 1));

function usageOf(command, above = []) {
  const words = [...above, command.name()];
  const args = command.registeredArguments.map((arg) => (arg.required ? "ARG" : "[ARG]") + (arg.variadic ? "..." : ""));
  return [
    [...words, ...args].join(" "),
    ...command.options.map(({ long, required }) => `${words.join(" ")} ${long}${required ? " VALUE" : ""}`),
    ...command.commands.flatMap((below) => usageOf(below, words)),
  ];
}

const NOW = {
  export: Object.entries(api).map(([name, value]) => (Object(value) === value ? name : `${name} = ${value}`)),
  command: usageOf(makeProgram()),
  demo: [...DEMOS.keys()],
  lab: ourLabs().map(({ number, name }) => `${number} ${name}`),
  shell: [...COMMANDS].map(([name, { takes }]) => `${name} ${takes}`.trimEnd()),
};

test.each(Object.keys(NOW))("each %s is as it was released", (kind) => {
  expect(NOW[kind].toSorted()).toEqual(pinned(kind).toSorted());
});

test("the manual names each export and flag", () => {
  const pages = readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md"));
  const words = new Set(pages.flatMap((name) => readFileSync(join(ROOT, "docs", name), "utf8").match(/[-\w]+/g)));
  const names = [...Object.keys(api), ...pinned("type"), ...NOW.command.join(" ").match(/--[-\w]+/g)];
  expect(names.filter((name) => !words.has(name))).toEqual([]);
});

const RECORDINGS = join(ROOT, "test/fixtures/recordings");
const STORED = readdirSync(RECORDINGS, { recursive: true })
  .filter((name) => name.endsWith(".rec"))
  .map((name) => name.replaceAll("\\", "/"));
const textOf = (name) => readFileSync(join(RECORDINGS, name), "utf8");

/** Replays a recording, and tells whether the run had the fingerprint that the recording holds. */
async function replay(path, ...flags) {
  const { status, stderr } = await xinuwin(["replay", path, "--trust", ...flags]);
  return { status, stderr, isSame: !/may differ|ends differently/.test(stderr) };
}

test("there are recordings of each version, and of a failed check of each lab", () => {
  const versions = new Set(STORED.map((name) => Number(/^xinuwin recording (\d+)/.exec(textOf(name))[1])));
  expect(versions.size).toBe(VERSION);
  const labs = STORED.flatMap((name) => /^2\/labs\/(\w+)-\d+\.rec$/.exec(name)?.[1] ?? []);
  expect(labs.toSorted()).toEqual(NOW.lab.map((line) => line.split(" ")[1]).toSorted());
});

describe("a stored recording", () => {
  const ofDesktop = STORED.filter((name) => /^desktop/m.test(textOf(name)));
  const statusOf = (name) => Number(/^\d+ end (\d),/m.exec(textOf(name))[1]);

  test.each(STORED.filter((name) => !ofDesktop.includes(name)))("%s replays call for call", async (name) => {
    const { status, stderr, isSame } = await replay(join(RECORDINGS, name));
    expect(status, stderr).toBe(statusOf(name));
    // In format 1, the fingerprint of this failure includes a message that Node 20 wrote.
    const needsNode20 = name === "1/drivers/asserts.rec";
    if (!needsNode20 || process.version.startsWith("v20.")) expect(isSame, stderr).toBe(true);
  });

  // The fingerprint of these covers the demos and the shell, which are free to change.
  test.each(ofDesktop)("%s plays to its end", async (name) => {
    const { status, stderr } = await replay(join(RECORDINGS, name));
    expect(status, stderr).toBe(statusOf(name));
  });

  // So where the shell ran a user's program, we compare that program's calls. The ids depend on the shell.
  const JOB = 'random(1000) printf("job %d\\n", 588) scount(ID) sreset(ID, 56) sendn(ID, 0)';
  const ADDERS =
    'create(add, 10, "first") ready(ID) create(add, 10, "second") ready(ID) read(0, 1) scount(ID) claim(ID)';
  const CALLS = { "1/demos/shell.rec": [JOB], "1/desktop.rec": [ADDERS, ADDERS], "2/shell.rec": [JOB] };

  test.each(ofDesktop.filter((name) => /^\d+ loaded/m.test(textOf(name))))(
    "%s makes the same calls in the programs that the shell ran",
    async (name) => {
      const trace = join(folder(), "trace.json");
      await replay(join(RECORDINGS, name), "--trace", trace);
      const events = JSON.parse(readFileSync(trace, "utf8")).traceEvents;
      const programs = events.filter(({ name, args }) => name === "thread_name" && args.name.endsWith(".ts"));
      const calls = programs.map(({ tid }) =>
        events
          .filter((event) => event.tid === tid && event.cat === "call")
          .map(({ name, args }) => `${name}(${args?.args ?? ""})`)
          .join(" ")
          .replace(/(?<=(ready|scount|sreset|sendn|claim)\()\d+/g, "ID"),
      );
      expect(calls).toEqual(CALLS[name]);
    },
  );
});

// Only the last of these edits changes what the program prints, and none changes its status.
test.each([
  [
    "a mark is missing",
    "2/preempt/classes.rec",
    "items[this.items.length] = item * this.step",
    "items.push(item * this.step)",
  ],
  ["two marks change places", "2/preempt/collections.rec", "table.size + seen.size", "seen.size + table.size"],
  ["a call has another argument", "2/chips/uart.rec", "0x21, 0xeb", "0x21, 0xe3"],
  ["a chip acts at another cycle", "2/explored/disk-early.rec", "35 early", "36 early"],
  ["the screen differs", "2/chips/own-chip.rec", "machine 80,25", "machine 100,30"],
])("a replay is not taken for the recorded run if %s", async (_, name, before, after) => {
  const dir = folder({ "edited.rec": textOf(name).replace(before, after) });
  const { isSame, stderr } = await replay(join(dir, "edited.rec"));
  expect(isSame, stderr).toBe(false);
});
