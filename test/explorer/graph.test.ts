// The graph's two guards: the limit on its memory, and the check that runs with one state hash go on alike.

import { describe, expect, test } from "vitest";
import { CYCLES_PER_TICK } from "../../boot.ts";
import { Search } from "../../explorer/search.ts";
import { passed } from "../../explorer/verdict.ts";
import { Memory } from "../../languages/typescript/runtime/memory.ts";
import { programFor, start } from "../helpers/programs.ts";

const QUESTION = { script: [], seed: 1, bound: Infinity, canMark: true, seconds: Infinity, nameOf: String };

/** Three workers note the order in which they come. `main` then does `last`. */
const workers = (rounds, last) => `var x = require("xinuwin");
let order = "";
exports.default = function* () {
  const lock = yield* x.screate(1), done = yield* x.screate(0);
  function* worker(name) {
    for (let i = 0; i < ${rounds}; i++) { yield* x.wait(lock); order += name; yield* x.signal(lock); }
    yield* x.signal(done);
  }
  for (const name of "abc") yield* x.ready(yield* x.create(worker, 10, name, name));
  for (const _ of "abc") yield* x.wait(done);
  ${last}
};`;

/** A search of at most so many schedules, and its verdict if it finds no failure. */
function searchOf(code, { schedules, Kind = Memory, bytes, bound = Infinity }) {
  const program = programFor(code);
  const starter = (mode) => start(program, new Kind(true), mode === "loose" ? Infinity : CYCLES_PER_TICK).machine;
  const search = new Search(starter, { ...QUESTION, bound });
  if (bytes) search.room.bytesLeft = bytes;
  for (const _ of search.runs()) if (search.schedules >= schedules) break;
  return { search, verdict: search.failure ? undefined : passed(search, { ...QUESTION, schedules }) };
}

describe("the limit on memory", () => {
  const code = workers(2, "");
  const BYTES = 20_000;

  test("does not stop a search that fits", () => {
    expect(searchOf(code, { schedules: 2000 }).verdict.outcome).toBe("proved");
  });

  test("stops the graphs from growing, and the verdict then claims no proof", () => {
    const { search, verdict } = searchOf(code, { schedules: 2000, bytes: BYTES });
    expect(search.schedules, "the search goes on as a sample").toBe(2000);
    expect(search.room.bytesLeft, "the edges that were still open may take a little more").toBeGreaterThan(-BYTES);
    expect(verdict.outcome).toBe("unfinished");
    expect(verdict.reasons.join(" ")).toMatch(/The memory was full after [\d,]+ states/);
  });

  test("still lets a failure be found", () => {
    const failing = workers(2, `if (order.startsWith("cb")) throw new Error("c and b came first");`);
    const { search } = searchOf(failing, { schedules: 2000, bytes: 1 });
    expect(search.failure?.machine.faults[0].message).toMatch(/c and b came first/);
  });
});

describe("a hash that misses the global variables", () => {
  class Forgetful extends Memory {
    newHasher(hash) {
      return Object.assign(super.newHasher(hash), { addGlobals() {} });
    }
  }
  const code = workers(3, `yield* x.kprintf("%s", order);`);

  test("is dropped when two runs with one hash go on differently, and the verdict says so", () => {
    const { search, verdict } = searchOf(code, { schedules: 500, Kind: Forgetful });
    expect(search.assumptions.holds("hides no state")).toBe(false);
    const { table } = search.mainGraph;
    const hashes = Array.from({ length: table.size }, (_, state) => table.hashOf(state));
    expect(Math.max(...hashes), "each hash is made from the history").toBeLessThan(0);
    expect(verdict.outcome).toBe("unfinished");
    expect(verdict.reasons.join(" ")).toMatch(/Two runs in what seemed the same state went on differently/);
  });

  test("is the cause of that, for the whole hash is kept", () => {
    expect(searchOf(code, { schedules: 500 }).search.assumptions.holds("hides no state")).toBe(true);
  });
});

test("workers that fill different elements of a long list do not race, and keep their hashes", () => {
  const code = `var x = require("xinuwin");
const list = Array.from({ length: 40 }, () => 0), other = Array.from({ length: 40 }, () => 1);
exports.default = function* () {
  function* worker(me) {
    for (let round = 0; round < 2; round++) {
      let sum = 0;
      for (let i = 0; i < 14; i++) sum += other[i];
      list[me] = sum + round;
      yield* x.sleep(0);
    }
  }
  for (const me of [0, 1, 2, 3]) yield* x.ready(yield* x.create(worker, 10, "worker", me));
};`;
  const { search, verdict } = searchOf(code, { schedules: 500 });
  expect([verdict.outcome, search.assumptions.racySites.size]).toEqual(["proved", 0]);
  expect(search.assumptions.holds("hides no state")).toBe(true);
});

test("the rounding of a chip's times is not taken for hidden state", () => {
  // A byte at 9,600 baud takes 1,041.666... cycles, and that sum is rounded differently after each tick.
  const code = `var x = require("xinuwin");
exports.default = function* () {
  yield* x.plug(x.UART);
  const com = yield* x.openCom("9600");
  for (const text of ["ab", "cd"]) yield* x.ready(yield* x.create(function* () { yield* x.write(com, text); }, 10));
};`;
  const { assumptions } = searchOf(code, { schedules: 600, bound: 9 }).search;
  expect(assumptions.holds("hides no state")).toBe(true);
});
