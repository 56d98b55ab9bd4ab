// Every field of the kernel and the bus must be in the state hash, or be left out for a stated reason.

import { expect, test } from "vitest";
import { assemble } from "../../boot.ts";
import { Assumptions } from "../../explorer/assumptions.ts";
import { Trial } from "../../explorer/schedule.ts";
import { LEFT_OUT } from "../../explorer/states/kernel-state.ts";
import { StateHasher } from "../../explorer/states/state-hash.ts";
import { programFor } from "../helpers/programs.ts";

/** It stops at a state in which every table has an entry, and every kind of object exists. */
const PROGRAM = `
const x = require("xinuwin");
const chip = {
  name: "card",
  make: () => ({ ports: [0x300], line: 5, state: { count: 0 } }),
  read: (socket) => socket.now,
  write(socket) { socket.after(900); },
};
function* sleeper() { yield* x.sleept(5); }
function* waiter(sem) { yield* x.wait(sem); }
function* idler() { yield* x.getpid(); }
const driver = {
  name: "own",
  timer() {},
  irq() {},
  *input(device) { yield* x.interrupt(device.dev, 2); yield* x.random(); },
  *getc(device) { yield* x.wait(device.state.sem); },
};
exports.default = function* main() {
  const sem = yield* x.screate(0, "sem");
  const dev = yield* x.install(driver, { sem });
  yield* x.settimer(dev, 7);
  yield* x.plug(chip);
  yield* x.setvector(5, dev);
  yield* x.mapdma(new Uint8Array(4));
  yield* x.outb(0x300, 1);
  yield* x.inb(0x300);
  yield* x.invariant("true", () => true);
  const job = yield* x.startjob(sleeper, "job");
  for (const body of [sleeper, sleeper, waiter, waiter, function* () { yield* x.getc(dev); }, function* () { yield* x.waitjob(job); }])
    yield* x.resume(yield* x.create(body, 30, "p", sem));
  for (const priority of [10, 10]) yield* x.resume(yield* x.create(idler, priority));
  yield* x.interrupt(dev, 1);
  yield* x.getpid();
};`;

/** The machine, stopped inside the handler, and a way to hash it. */
function stoppedMachine() {
  const program = programFor(PROGRAM);
  const memory = program.newMemory(false);
  const machine = assemble(program.loadMain({ memory }), { job: "main", memory });
  const assumptions = new Assumptions();
  assumptions.disprove("ignores the clock");
  assumptions.disprove("ignores the phase");
  const hasher = new StateHasher(machine, assumptions);
  const chooser = {
    resuming: (process, frame) => hasher.resuming(process, frame),
    calling(process, call) {
      hasher.calling(process, call);
      if (process.isHandler) trial.stop();
    },
    choose: () => undefined,
  };
  const trial = new Trial(machine, [], assumptions, chooser);
  expect([trial.run(1000).ending, machine.faults]).toEqual(["stopped", []]);
  return { kernel: machine.kernel, hash: () => hasher.hash(trial) };
}

/** These fields hold the program's values, or a chip's. Whatever is in them is hashed by the language. */
const PROGRAMS = /\.(args|body|message|answer|data|driver|state|chip|bytes|ports|wordPorts|pending|call|iterator)$/;

/** The objects that have no class are named by where they are kept. */
const KINDS = {
  "Kernel.semaphores": "Semaphore",
  "Kernel.jobs": "Job",
  "Kernel.devtab": "Device",
  "Kernel.interrupts": "Interrupt",
  "Clock.timers": "DeviceTimer",
  "Frame.driverCall": "DriverCall",
  "Timers.all": "ChipTimer",
  "Bus.mapped": "Region",
};

/** For each field that can be reached from the kernel, such as `Process.priority`, the objects that have it. */
function fieldsOf(kernel, isLeftOut) {
  const kinds = new Map([[kernel, "Kernel"]]);
  const fields = new Map();
  for (const [object, kind] of kinds) {
    for (const [key, value] of Object.entries(object)) {
      const field = `${kind}.${key}`;
      fields.set(field, [...(fields.get(field) ?? []), object]);
      if (PROGRAMS.test(field) || isLeftOut(field)) continue;
      const items = value instanceof Map || Array.isArray(value) ? [...value.values()] : [];
      for (const each of [value, ...items]) {
        const isRecord = typeof each === "object" && each !== null && ![Map, Array].includes(each.constructor);
        if (isRecord && !kinds.has(each))
          kinds.set(each, each.constructor === Object ? (KINDS[field] ?? field) : each.constructor.name);
      }
    }
  }
  return fields;
}

/** Other values that the field might have. */
function othersFor(value) {
  if (typeof value === "number") return [value + 1, value + 1000];
  if (typeof value === "string") return [`${value}!`];
  if (typeof value === "boolean") return [!value];
  if (value instanceof Map) return [new Map()];
  if (Array.isArray(value)) return [[], [...value, 1]];
  return value === undefined ? [1, { id: 1, pid: 1 }] : [undefined];
}

/** The fields that the hash does not notice a change of, in any object that has them. */
function unhashedFields({ kernel, hash }, leftOut) {
  const before = hash();
  expect(before, "the state itself is hashed, and not its history").toBeGreaterThanOrEqual(0);
  function isNoticed(object, key) {
    const value = object[key];
    return othersFor(value).some((other) => {
      object[key] = other;
      try {
        return hash() !== before;
      } catch {
        return true;
      } finally {
        object[key] = value;
      }
    });
  }
  const fields = fieldsOf(kernel, (field) => leftOut.includes(field));
  expect([...new Set([...fields.keys()].map((field) => field.split(".")[0]))]).toEqual(
    expect.arrayContaining([...Object.values(KINDS), "Process", "Frame", "Queue", "Bus", "Plugged"]),
  );
  const unnoticed = [...fields].filter(
    ([field, objects]) => !objects.some((each) => isNoticed(each, field.split(".").at(-1))),
  );
  return unnoticed.map(([field]) => field).sort();
}

const LISTED = Object.values(LEFT_OUT).flat().sort();

test("the hash covers every field of the kernel and the bus, but for those that it expressly leaves out", () => {
  expect(unhashedFields(stoppedMachine(), LISTED)).toEqual(LISTED);
});

test.each([
  ["Kernel", (kernel) => kernel],
  ["Process", (kernel) => kernel.processes.get(4)],
  ["Semaphore", (kernel) => [...kernel.semaphores.values()].at(-1)],
  ["Plugged", (kernel) => kernel.hardware.sockets[1]],
])("a new field of a %s is found", (kind, pick) => {
  const stopped = stoppedMachine();
  pick(stopped.kernel).novelty = 0;
  expect(unhashedFields(stopped, LISTED).filter((field) => !LISTED.includes(field))).toEqual([`${kind}.novelty`]);
});
