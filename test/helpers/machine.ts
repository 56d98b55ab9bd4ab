import { expect } from "vitest";
import { boot, create, reason, resume, SYSERR } from "xinuwin";

/** Boots `main` with a clock that ticks only when told, and runs it until it blocks. */
export function start(main, options = {}) {
  const machine = boot(main, { cyclesPerTick: Infinity, ...options });
  machine.run();
  return machine;
}

/** Runs `main` to its end, so that an `expect` inside it counts. */
export function complete(main, options = {}) {
  const machine = start(main, options);
  expect(machine.faults.map((fault) => fault.text)).toEqual([]);
  expect(machine.finished).toBe(true);
  return machine;
}

export function* spawn(body, priority = 20, name = body.name || "child") {
  const pid = yield* create(body, priority, name);
  yield* resume(pid);
  return pid;
}

/** The reason for a call that must fail. */
export function* refusal(call) {
  expect(yield* call).toBe(SYSERR);
  return yield* reason();
}

/** The screen without its trailing blanks and empty rows. */
export function picture(machine) {
  return machine.screen
    .lines()
    .map((line) => line.trimEnd())
    .join("\n")
    .trimEnd();
}

/** Takes the indentation off a picture that is written in a test. The margin is marked with `|`. */
export function drawn([text]) {
  return text
    .split("\n")
    .filter((line) => line.includes("|"))
    .map((line) => line.slice(line.indexOf("|") + 1).trimEnd())
    .join("\n");
}
