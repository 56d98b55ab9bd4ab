import { getSystemErrorMap } from "node:util";

/** Something that ends the command with one line on standard error, and no stack trace. */
export class UsageError extends Error {
  constructor(
    message: string,
    /** 2 for bad usage or input; 1 if it is the user's program that failed. */
    readonly status: 1 | 2 = 2,
  ) {
    super(message);
  }
}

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

/** What we print may quote a user's text, which must not act on the terminal. */
export function plain(text: string): string {
  return text.replace(/\x1b\[[\d;]*m/g, "").replace(/[^\P{Cc}\n]/gu, "?");
}

export function complain(text: string): void {
  process.stderr.write(`xinuwin: ${plain(text)}\n`);
}
