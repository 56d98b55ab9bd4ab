// Opening what has come from outside, a link or a file. Its code is shown, and does not run until the reader presses Run.

import { signal } from "@preact/signals";
import { UsageError } from "../../../../diagnosis/errors.ts";
import { hold, onScreen, phase, startDesktop } from "../machine/machine.ts";
import { settings } from "../settings.ts";
import { fromFragment, isEmbedding } from "./links.ts";
import { type Opened, readFiles, readRecording } from "./reading.ts";
import { SAMPLES } from "./samples.ts";
import { openNew, openOwn, programOf } from "./work.ts";

export const isEmbedded = signal(isEmbedding(location.hash));
/** Why the last link or file was refused. */
export const refusal = signal<string | undefined>();

function open({ document, recording, title, isOwn, leftOut = [] }: Opened, cycle?: number): void {
  const program = document && programOf(document);
  if (document) (isOwn ? openOwn : openNew)(document);
  if (leftOut.length > 0) refusal.value = `Left out, because they are not source files: ${leftOut.join(", ")}.`;
  if (recording !== undefined) hold({ title, program, task: { kind: "replay", recording, cycle } });
  else if (program) hold({ title, program, task: { kind: "run", program, preempts: false, isPaused: false } });
}

async function refusing(what: string, work: () => Promise<void>): Promise<void> {
  refusal.value = undefined;
  try {
    await work();
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    refusal.value = `${what}: ${error.message}.`;
  }
}

export async function openAddress(): Promise<void> {
  isEmbedded.value = isEmbedding(location.hash);
  await refusing("This link cannot be opened", async () => {
    const shared = await fromFragment(location.hash);
    if (shared && "document" in shared) {
      [settings.preempts.value, settings.keys.value] = [shared.preempts ?? false, shared.keys ?? ""];
      open({ document: shared.document, title: shared.document.title });
    } else if (shared) open(readRecording(shared.recording, shared.title, SAMPLES), shared.cycle);
  });
  if (!onScreen.value && phase.value.is === "starting") startDesktop();
}

export async function openFiles(files: File[]): Promise<void> {
  if (files.length > 0) await refusing("Nothing was opened", async () => open(await readFiles(files, SAMPLES)));
}

export function download(name: string, text: string): void {
  const link = Object.assign(document.createElement("a"), { download: name.replace(/^.*\//, "") });
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
