import { CommanderError } from "commander";
import { UsageError } from "../../diagnosis/errors.ts";
import { NotRepeatable } from "../../explorer/repeatable.ts";
import { makeProgram } from "./commands/program.ts";
import { complain } from "./errors.ts";

/** Does what `process.argv` asks, and leaves the status in `process.exitCode`. The process goes on. */
export async function runCommand(): Promise<void> {
  try {
    await makeProgram().parseAsync();
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
    else if (error instanceof UsageError || error instanceof NotRepeatable) {
      complain(error.message);
      process.exitCode = error instanceof UsageError ? error.status : 2;
    } else throw error;
  }
}
