// The way to the type checker. It is most of the page's size, so its worker starts at the first question.

import { effect, signal } from "@preact/signals";
import type { Answers, Info } from "../../checker/answers.ts";
import { partOfPage } from "../packed.ts";
import { shownFile, work, workId } from "../work/work.ts";

export const hasCheckerFailed = signal(false);
/** In the file that is shown. It is unknown until the checker has answered. */
export const errorCount = signal<number | undefined>();
/** Of the call that the cursor is in. */
export const callInfo = signal<Info | undefined>();

effect(() => {
  if (workId.value && shownFile.value) errorCount.value = callInfo.value = undefined;
});

let worker: Promise<Worker> | undefined;
const waiting: ((answer: unknown) => void)[] = [];

async function startWorker(): Promise<Worker> {
  // Its text is at the end of the file, which may still be on its way.
  if (document.readyState === "loading") await new Promise((done) => addEventListener("DOMContentLoaded", done));
  const started = new Worker(URL.createObjectURL(new Blob([await partOfPage("checker")])));
  started.onmessage = ({ data }) => {
    waiting.shift()?.(data);
  };
  started.onerror = () => {
    hasCheckerFailed.value = true;
  };
  return started;
}

/** About the work as it is now. The checker only reads the code, and never runs it. */
export async function ask<Name extends keyof Answers>(
  question: Name,
  ...args: Parameters<Answers[Name]>
): Promise<ReturnType<Answers[Name]> | undefined> {
  const { files } = work.peek();
  worker ??= startWorker();
  try {
    (await worker).postMessage({ files, question, args });
  } catch {
    hasCheckerFailed.value = true;
    return undefined;
  }
  return new Promise((resolve) => waiting.push(resolve as (answer: unknown) => void));
}
