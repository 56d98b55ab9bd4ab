// Lets a command take the test's process for its own.

import assert from "node:assert";
import { Readable, Writable } from "node:stream";
// If it is loaded before the command can say otherwise, esbuild keeps running, and is not started for each file.
import "esbuild";

const PIPE_SIZE = 2 ** 16;

let isLent = false;

const listenersNow = () => process.eventNames().flatMap((name) => process.listeners(name).map((each) => [name, each]));

/** Runs `work` in the folder `cwd`, with `parts` in place of those of `process`. Returns the exit status. */
export async function lendProcess(cwd, parts, work) {
  assert(!isLent, "another command is still running: is an await missing?");
  const home = process.cwd();
  const own = Object.keys(parts).map((name) => [name, Object.getOwnPropertyDescriptor(process, name)]);
  const listeners = listenersNow();
  process.chdir(cwd);
  for (const [name, value] of Object.entries(parts)) Object.defineProperty(process, name, { value });
  isLent = true;
  try {
    await work();
    return process.exitCode ?? 0;
  } finally {
    isLent = false;
    process.exitCode = undefined;
    Object.defineProperties(process, Object.fromEntries(own));
    process.chdir(home);
    // A command leaves its listeners for signals behind, and they would keep Ctrl-C from ending the tests.
    for (const [name, listener] of listenersNow())
      if (!listeners.some(([, each]) => each === listener)) process.off(name, listener);
  }
}

/** Gives the input in pieces, as a pipe does. */
export function pipeOf(input) {
  const bytes = Buffer.from(input);
  const pieces = [];
  for (let at = 0; at < bytes.length; at += PIPE_SIZE) pieces.push(bytes.subarray(at, at + PIPE_SIZE));
  return Readable.from(pieces);
}

/** A stream whose `text()` is all that was written to it. */
export function sink() {
  const chunks = [];
  function write(chunk, _, done) {
    chunks.push(chunk);
    done();
  }
  return Object.assign(new Writable({ write }), { text: () => String(Buffer.concat(chunks)) });
}
