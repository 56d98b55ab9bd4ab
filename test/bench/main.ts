// `npm run bench [-- NAME...]`. Each suite gets a process of its own, so that none inherits another's heap or compiled code.

import { spawnSync } from "node:child_process";
import { cpus, release, type } from "node:os";
import { parseArgs } from "node:util";
import { bbl } from "./bbl.ts";
import { chips, polling } from "./chips.ts";
import { command } from "./command.ts";
import { heap, rewind } from "./desktop.ts";
import { bakery, explorer } from "./explorer.ts";
import { queues, semaphores } from "./kernel.ts";
import { lecture } from "./lecture.ts";
import { page } from "./page.ts";
import { echo, idle, startup } from "./terminal.ts";
import { vt100 } from "./vt100.ts";

const SUITES = {
  semaphores,
  queues,
  command,
  bbl,
  vt100,
  echo,
  startup,
  idle,
  polling,
  chips,
  heap,
  lecture,
  rewind,
  explorer,
  bakery,
  page,
};

const { values, positionals } = parseArgs({ allowPositionals: true, options: { only: { type: "string" } } });
const unknown = positionals.find((name) => !(name in SUITES));
if (unknown) {
  console.error(`There is no benchmark ${unknown}; they are ${Object.keys(SUITES).join(", ")}.`);
  process.exit(2);
}
if (values.only) {
  await SUITES[values.only]();
  process.exit();
}

// With this set, Node spends as long on certificates as on starting, and that would flatter our ratios.
delete process.env.NODE_EXTRA_CA_CERTS;
console.log(`Node ${process.versions.node}, ${type()} ${release()}, ${cpus().length} x ${cpus()[0].model}\n`);
console.log("| Work | Ours | Beside | Ratio | Target |\n| --- | --- | --- | --- | --- |");
for (const name of positionals.length > 0 ? positionals : Object.keys(SUITES)) {
  const { status } = spawnSync(process.execPath, ["--expose-gc", process.argv[1], "--only", name], {
    stdio: "inherit",
  });
  if (status !== 0) process.exitCode = 1;
}
