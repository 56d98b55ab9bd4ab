// The way to the type checker. It is most of the page's size, so its worker starts at the first question.

import { signal } from "@preact/signals";
import type { Answers, Info } from "../../checker/answers.ts";
import { partOfPage } from "../packed.ts";
import { work } from "../work/work.ts";

export const checkerState = signal<"loading" | "ready" | "failed">("loading");
/** In the file that is shown. It is unknown until the checker has answered. */
export const errorCount = signal<number | undefined>();
/** Of the call that the cursor is in. */
export const callInfo = signal<Info | undefined>();

let worker: Promise<Worker> | undefined;
const waiting: ((answer: unknown) => void)[] = [];

async function startWorker(): Promise<Worker> {
  // Its text is at the end of the file, which may still be on its way.
  if (document.readyState === "loading") await new Promise((done) => addEventListener("DOMContentLoaded", done));
  const started = new Worker(URL.createObjectURL(new Blob([await partOfPage("checker")])));
  started.onmessage = ({ data }) => {
    checkerState.value = "ready";
    waiting.shift()?.(data);
  };
  started.onerror = () => {
    checkerState.value = "failed";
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
    checkerState.value = "failed";
    return undefined;
  }
  return new Promise((resolve) => waiting.push(resolve as (answer: unknown) => void));
}
