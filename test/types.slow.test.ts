// The folders that `new` and `lab start` write are checked in full. `.ci/install` runs this with older compilers too:
// as a devDependency, one of those would take over the command `tsc`.

import { spawnSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, expect, test } from "vitest";
import { companionsOf, ourLabs } from "../hosts/node/labs/catalog.ts";
import { folder, ROOT, xinuwin } from "./helpers/command.ts";

const OURS = join(ROOT, "node_modules/typescript");
const COMPILERS = process.env.TYPESCRIPTS?.split(delimiter) ?? [OURS];

const PINNED_TYPES = readFileSync(join(ROOT, "test/fixtures/public.txt"), "utf8").match(/(?<=^type )\w+/gm);

const SUBSCRIBES = `import { boot, type TraceEvent } from "xinuwin";
const events: TraceEvent[] = [];
const { trace } = boot(function* () {});
trace.subscribe((event) => events.push(event)).unsubscribe();
trace.subscribe({ next: (event) => console.log(event.type, events.toReversed()) });
// @ts-expect-error
trace.subscribe((event: string) => event);
`;

const PIPES = `import { firstValueFrom, map, merge, type Observable } from "rxjs";
import { boot, type TraceEvent } from "xinuwin";
const trace: Observable<TraceEvent> = boot(function* () {}).trace;
const first: Promise<string> = firstValueFrom(merge(trace, trace).pipe(map((event) => event.type)));
// @ts-expect-error
boot(function* () {}).trace.pipe(map((event: string) => event));
`;

const FIRST_RELEASE = {
  compilerOptions: {
    strict: true,
    target: "es2023",
    module: "preserve",
    types: [],
    noEmit: true,
    allowImportingTsExtensions: true,
    skipLibCheck: true,
    paths: { xinuwin: ["./.xinuwin/index.d.ts"] },
  },
};

function expectNoErrors(typescript, cwd, ...flags) {
  const tsc = join(typescript, "bin/tsc");
  const { status, stdout } = spawnSync(process.execPath, [tsc, ...flags], { cwd, encoding: "utf8" });
  expect({ status, stdout }).toEqual({ status: 0, stdout: "" });
}

describe.each(COMPILERS)("%s", (typescript) => {
  test("accepts the starter, every lab and every public type, far from any node_modules", async () => {
    const cwd = folder({ "trace.ts": SUBSCRIBES, "types.ts": `export type { ${PINNED_TYPES} } from "xinuwin";` });
    await xinuwin(["new", "."], { cwd });
    for (const lab of ourLabs()) {
      writeFileSync(join(cwd, `${lab.name}.ts`), readFileSync(join(lab.dir, "starter.ts")));
      for (const [file, text] of Object.entries(companionsOf(lab))) writeFileSync(join(cwd, file), text);
    }
    expect(readFileSync(join(cwd, "tsconfig.json"), "utf8")).not.toContain("skipLibCheck");
    expectNoErrors(typescript, cwd);
  });

  test("lets the trace be piped, with rxjs in a folder above", async () => {
    const cwd = folder({ "año 1/pipes.ts": PIPES, "año 1/trace.ts": SUBSCRIBES });
    mkdirSync(join(cwd, "node_modules"));
    symlinkSync(join(ROOT, "node_modules/rxjs"), join(cwd, "node_modules/rxjs"), "junction");
    await xinuwin(["new", "año 1"], { cwd });
    expectNoErrors(typescript, join(cwd, "año 1"));
  });
});

test("a folder of the first release keeps its settings, and takes another lab", async () => {
  const cwd = folder({ "tsconfig.json": JSON.stringify(FIRST_RELEASE), ".xinuwin/index.d.ts": "", "a.ts": SUBSCRIBES });
  expect((await xinuwin(["lab", "start", "2"], { cwd })).status).toBe(0);
  expect(JSON.parse(readFileSync(join(cwd, "tsconfig.json"), "utf8"))).toEqual(FIRST_RELEASE);
  expectNoErrors(OURS, cwd, "--skipLibCheck", "false");
});

test("each type can still be imported", async () => {
  const cwd = folder({ "types.ts": `export type { ${PINNED_TYPES} } from "xinuwin";` });
  await xinuwin(["new", "."], { cwd });
  expectNoErrors(OURS, cwd);
});
