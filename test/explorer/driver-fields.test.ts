// Every field of our drivers must be in the state hash, or be left out for a stated reason.

import { expect, test } from "vitest";
import { assemble } from "../../boot.ts";
import { Assumptions } from "../../explorer/assumptions.ts";
import { LEFT_OUT, ONLY_ON_SCREEN } from "../../explorer/states/drivers/left-out.ts";
import { Hash } from "../../explorer/states/hash.ts";
import { Unmarked } from "../../explorer/states/unmarked.ts";
import { Plugged } from "../../hardware/socket.ts";
import { Ring } from "../../kernel/ring.ts";
import { programFor } from "../helpers/programs.ts";

/** It leaves something in every queue of every driver that has a model. */
const PROGRAM = `
const x = require("xinuwin");
exports.default = function* main() {
  const win = yield* x.open(x.CONSOLE, "#0,0:39,9");
  const big = yield* x.open(x.BBL, yield* x.open(x.CONSOLE, "#40,0:79,9"), { fit: { cols: 2 } });
  yield* x.write(big, "a\\nb");
  yield* x.write(win, "\\n".repeat(12));
  for (const key of ["a", "Enter", "b"]) yield* x.interrupt(x.CONSOLE, { kind: "key", key });
  yield* x.control(win, x.TCZOOM);
  yield* x.interrupt(x.CONSOLE, { kind: "mouse", action: "press", col: 1, row: 0 });
  const line = yield* x.open(x.SERIAL, "9600");
  yield* x.write(yield* x.control(line, x.SERPEER), "a");
  const far = yield* x.plug(x.UART), com = yield* x.openCom();
  yield* x.write(far, "a");
  yield* x.plug(x.ATA);
  const disk = yield* x.openDisk();
  yield* x.sleept(3);

  yield* x.chprio(yield* x.getpid(), 200);
  yield* x.interrupt(x.CONSOLE, { kind: "key", key: "c" });
  yield* x.getpid();
  yield* x.disable();
  for (const dev of [win, line, com]) yield* x.write(dev, "xyz");
  yield* x.control(disk, x.DSKWRITE, 1, Uint8Array.of(1));
  yield* x.random();
};`;

/** Our devices, at the end of the program, and a way to hash them. */
function stoppedDevices(seesScreen) {
  const program = programFor(PROGRAM);
  const memory = program.newMemory(false);
  const machine = assemble(program.loadMain({ memory }), { job: "main", memory });
  const { kernel } = machine;
  while (kernel.scheduler.current.pending?.name !== "random" && kernel.randomState === 1 && machine.cycle < 1e6)
    kernel.step();
  expect([machine.cycle < 1e6, machine.faults]).toEqual([true, []]);
  // The server draws an echo as soon as it is queued, unless a process of a higher priority keeps it from running.
  kernel.devtab.get(0).state.echo.push(65);

  const assumptions = new Assumptions();
  if (seesScreen) assumptions.disprove("ignores the screen");
  const unmarked = new Unmarked(kernel, memory, assumptions, new Hash());
  function hash() {
    const result = new Hash();
    memory.newHasher(result).all(unmarked.state);
    return result.value;
  }
  const devices = [...kernel.devtab.values()].filter(({ state }) => state && !(state instanceof Plugged));
  return { devices, hash };
}

const isRecord = (value) =>
  typeof value === "object" && value !== null && !(value instanceof Ring) && !ArrayBuffer.isView(value);

/** For each field, such as `tty.window.title`, the objects that have it. Its name is the shortest way to it. */
function fieldsOf(devices, leftOut) {
  const paths = new Map(devices.map(({ driver, state }) => [state, driver.name]));
  const fields = new Map();
  for (const [object, path] of paths) {
    for (const [key, value] of Object.entries(object)) {
      const field = `${path}.${key}`;
      fields.set(field, [...(fields.get(field) ?? []), object]);
      // The kernel's hash covers a row of the device table.
      if (leftOut.includes(field) || field === "tty.device") continue;
      for (const each of [value].flat(3)) if (isRecord(each) && !paths.has(each)) paths.set(each, field);
    }
  }
  return fields;
}

function ringOf(size, items) {
  const ring = new Ring(size);
  for (const item of items) ring.push(item);
  return ring;
}

/** Another value that the field might have. A list keeps its length, so that it is the items that must be noticed. */
function otherFor(value) {
  if (typeof value === "number") return value + 1;
  if (typeof value === "string") return `${value}!`;
  if (typeof value === "boolean") return !value;
  if (value instanceof Ring) return ringOf(value.size, value.toArray().map(otherFor));
  if (Array.isArray(value) || value instanceof Uint8Array) return value.map(otherFor);
  return value === undefined ? 1 : undefined;
}

/** The fields that the hash does not notice a change of, in any object that has them. */
function unhashedFields({ devices, hash }, leftOut) {
  const before = hash();
  function isNoticed(object, key) {
    const value = object[key];
    object[key] = otherFor(value);
    try {
      return hash() !== before;
    } catch {
      return true;
    } finally {
      object[key] = value;
    }
  }
  const unnoticed = [...fieldsOf(devices, leftOut)].filter(
    ([field, objects]) => !objects.some((each) => isNoticed(each, field.split(".").at(-1))),
  );
  return unnoticed.map(([field]) => field).sort();
}

const DRIVERS = ["tty", "bbl", "serial", "com", "disk"];
const LISTED = Object.values(LEFT_OUT).flat().sort();

test("the hash covers every field of our drivers, but for those that it expressly leaves out", () => {
  const stopped = stoppedDevices(true);
  const names = new Set(stopped.devices.map(({ driver }) => driver.name));
  expect([...names]).toEqual(DRIVERS);
  expect(unhashedFields(stopped, LISTED)).toEqual(LISTED);
});

test("for a program that ignores the screen, it leaves out no more than what is on the screen", () => {
  const unhashed = unhashedFields(stoppedDevices(false), [...LISTED, ...ONLY_ON_SCREEN]);
  expect(unhashed.filter((field) => !LISTED.includes(field))).toEqual(ONLY_ON_SCREEN.toSorted());
});

test.each(DRIVERS)("a new field of the %s driver is found", (name) => {
  const stopped = stoppedDevices(true);
  stopped.devices.find(({ driver }) => driver.name === name).state.novelty = 0;
  expect(unhashedFields(stopped, LISTED).filter((field) => !LISTED.includes(field))).toEqual([`${name}.novelty`]);
});
