#!/usr/bin/env node
import { setFlagsFromString } from "node:v8";
import { runCommand } from "./command.ts";
import { crash } from "./crashes.ts";
import { causeOf, complain } from "./errors.ts";

// Trace events live for a few milliseconds in the log. The engine would take them for old, and make them more slowly.
setFlagsFromString("--no-allocation-site-pretenuring");

// A reader such as `head` may close the pipe when it has seen enough. That is no error, and the work goes on.
let outputError: Error | undefined;
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE" && !process.stdout.isTTY) outputError ??= error;
});
process.stderr.on("error", () => {});
process.on("uncaughtException", crash);

async function flush(stream: NodeJS.WriteStream): Promise<void> {
  if (stream.writableLength > 0) await new Promise((resolve) => stream.write("", resolve));
  // A stream tells of an error a little later.
  await new Promise(setImmediate);
}

await runCommand();
// After a signal, a stalled terminal is not waited for.
if (process.stdout.isTTY && Number(process.exitCode) > 128) process.exit();
await flush(process.stdout);
if (outputError) complain(`cannot write the output: ${causeOf(outputError)}`);
await flush(process.stderr);
// A program may have left a timer or a socket of its own behind, which must not keep the command alive.
process.exit(outputError ? 2 : process.exitCode);
