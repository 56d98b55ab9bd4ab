#!/usr/bin/env node
import { CommanderError } from "commander";
import { causeOf, complain, UsageError } from "../errors.ts";
import { makeProgram } from "./program.ts";

// A reader such as `head` may close the pipe when it has seen enough. That is no error.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (process.stdout.isTTY) return;
  if (error.code !== "EPIPE") complain(`cannot write the output: ${causeOf(error)}`);
  process.exit(error.code === "EPIPE" ? undefined : 2);
});

try {
  await makeProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else if (error instanceof UsageError) {
    complain(error.message);
    process.exitCode = error.status;
  } else throw error;
}
// A program may have left a timer or a socket of its own behind, which must not keep the command alive.
process.stdout.write("", () => process.stderr.write("", () => process.exit()));
