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
import { ROOT, xinuwin } from "./helpers/command.ts";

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

describe.each(Array.from({ length: VERSION }, (_, index) => index + 1))("recordings of version %i", (version) => {
  const dir = join(ROOT, "test/fixtures/recordings", String(version));

  // A replay that differs from the recorded run in any call, or in its last screen, says that it may differ.
  test.each(readdirSync(dir, { recursive: true }).filter((name) => name.endsWith(".rec")))(
    "%s replays",
    async (name) => {
      const text = readFileSync(join(dir, name), "utf8");
      expect(text).toMatch(new RegExp(`^xinuwin recording ${version}\\s`));
      const { status, stderr } = await xinuwin(["replay", join(dir, name), "--trust"]);
      // The demos and the shell are free to change, and format 1 has the engine's words in its fingerprint.
      const mayDiffer = /^desktop/m.test(text) || name.endsWith("asserts.rec");
      if (!mayDiffer) expect(stderr).not.toContain("may differ");
      expect(status, stderr).toBe(Number(/^\d+ end (\d),/m.exec(text)[1]));
    },
  );
});
