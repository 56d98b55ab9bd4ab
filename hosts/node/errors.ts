import { getSystemErrorMap } from "node:util";
import { UsageError } from "../../diagnosis/errors.ts";
import { plain } from "../../windows/characters.ts";

/** The cause of an error in words, without Node's codes and calls. */
export function causeOf(error: unknown): string {
  const { errno, message } = Object(error);
  return getSystemErrorMap().get(errno)?.[1] ?? String(message ?? error);
}

/** Runs a file operation, and turns its failure into `cannot ${what}: ${cause}`. */
export function attempt<Result>(what: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof UsageError ? error : new UsageError(`cannot ${what}: ${causeOf(error)}`);
  }
}

/** Cleans up after a failure. If that fails too, the first failure is still the one to report. */
export function tidy(work: () => void): void {
  try {
    work();
  } catch {}
}

export function complain(text: string): void {
  process.stderr.write(`xinuwin: ${plain(text)}\n`);
}

const PATIENCE_MS = 5000;

/** Returns what to call now and then during a long run. After a few seconds it says `text`, once. */
export function warnIfSlow(text: string): () => void {
  let patience = performance.now() + PATIENCE_MS;
  return () => {
    if (performance.now() < patience) return;
    patience = Infinity;
    complain(text);
  };
}
