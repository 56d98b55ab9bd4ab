// Runs a program under the command's compiler and under the page's, which also has another way to end a loop.

import * as sucrase from "sucrase";
import { expect } from "vitest";
import { host as nodeHost } from "../../hosts/node/host.ts";
import { checkTime, endsInTime } from "../../hosts/web/machine/guard.ts";
import { programOf } from "../../languages/choose.ts";
import { define, translatorWith } from "../../languages/typescript/translate/translate.ts";
import { fingerprintOf } from "../../tools/recording/fingerprint.ts";
import { runHeadless } from "../../tools/run/headless.ts";
import { Run } from "../../tools/run/run.ts";
import { ProgramSubject } from "../../tools/run/subject.ts";

let opened = 0;

export const pageHost = {
  ...nodeHost,
  ...{ translate: translatorWith(() => sucrase), define, endsInTime, checkTime },
  // A stack trace cannot name a path with a blank in it.
  open(path) {
    const folder = `page${opened++}`;
    return { ...nodeHost.open(path), pathOf: (name) => `${folder}/${name}` };
  },
};

export const firstPageHost = { ...pageHost, translate: translatorWith(() => sucrase, true) };

/** The fingerprint covers every call and every mark, with its value. `top` is the first line of the screen. */
export function outcomeOf(makeSubject) {
  try {
    const run = new Run(makeSubject(), { cyclesPerTick: 997 });
    runHeadless(run.host, run.machine, { ticks: 20 });
    const faults = run.machine.faults.map(({ kind, where }) => `${kind} at ${where}`);
    // A fault is told in the engine's words.
    const top = faults.length > 0 ? "" : run.machine.screen.lines()[0].trim();
    return { cycle: run.machine.cycle, fingerprint: fingerprintOf(run), faults, top };
  } catch (error) {
    return {
      refusal: error.message.replace(/^.*[/\\](?=[\w-]+\.ts)|(?<=syntax error).*/g, ""),
      status: error.status,
    };
  }
}

export const outcomeOn = (host, path, preempts) =>
  outcomeOf(() => new ProgramSubject(host, programOf(host, host.open(path)), preempts));

/** `ways` says whether to run with `--preempt`. Returns the outcome of the first. */
export function expectTheSame(path, ways = [false, true]) {
  const [outcome] = ways.map((preempts) => {
    const wanted = outcomeOn(nodeHost, path, preempts);
    expect(outcomeOn(pageHost, path, preempts), `${path}, preempts: ${preempts}`).toEqual(wanted);
    return wanted;
  });
  return outcome;
}
