// Two reductions apply only to simple programs: a signal is made without a choice, and diamonds are closed without a run.
// These programs are rich in what could trip them: semaphores, lists, and waiters that outrank their signallers.

import fc from "fast-check";
import { expect, test } from "vitest";
import { Assumptions } from "../../explorer/assumptions.ts";
import { Trial } from "../../explorer/schedule.ts";
import { Graph } from "../../explorer/states/graph.ts";
import { Walk } from "../../explorer/states/walk.ts";
import { Memory } from "../../languages/typescript/runtime/memory.ts";
import { effort, SEED } from "../helpers/effort.ts";
import { outcomesOf, programFor, start } from "../helpers/programs.ts";

const RUNS = { seed: SEED, numRuns: Number(process.env.RUNS ?? effort(40, 3000)), endOnFailure: true };

const ACCESSES = ["a = me;", "b = me;", "saw(a);", "saw(b);", "list[me % 2] = me;", "saw(list[0]);", "list.pop();"];
const SIGNALS = ["yield* x.signal(gate);", "yield* x.signal(done);"];
const OTHERS = [
  "yield* x.wait(gate);",
  "yield* x.signaln(done, 2);",
  "yield* x.signaln(gate, 2);",
  "yield* x.wait(lock); a = b + me; yield* x.signal(lock);",
  "saw(yield* x.scount(gate));",
  "yield* x.resume(late);",
];
const statement = fc.constantFrom(...ACCESSES, ...ACCESSES, ...SIGNALS, ...SIGNALS, ...OTHERS);

function programWith(workers, waiter, late = [], invariant = "") {
  // Each process notes what it has seen in an object of its own, so that noting it conflicts with nothing.
  const body = (steps) => `function* (me, mine) { let seen = "";
    ${steps.join(" ").replace(/saw\((.*?)\);/g, "seen += $1; mine.seen = seen;")} }`;
  return `var x = require("xinuwin");
let a = 0, b = 0;
const list = [0, 0, 0], results = [{}, { seen: "" }, { seen: "" }, { seen: "" }, { seen: "" }, { seen: "" }];
exports.outcome = () => [a, b, list, results];
exports.default = function* () {
  const lock = yield* x.screate(1), gate = yield* x.screate(0), done = yield* x.screate(0);
  ${invariant}
  const late = yield* x.create(${body(late)}, 12, "late", 5, results[5]);
  yield* x.ready(yield* x.create(${body(waiter)}, 15, "waiter", 4, results[4]));
${workers.map((steps, index) => `  yield* x.ready(yield* x.create(${body(steps)}, 10, "p", ${index + 1}, results[${index + 1}]));`).join("\n")}
};`;
}

const JOIN = "yield* x.wait(done);";
const worker = fc
  .tuple(fc.array(statement, { maxLength: 3 }), fc.constantFrom("", SIGNALS[1], SIGNALS[1], SIGNALS[1]))
  .map((parts) => parts.flat());
const waiter = fc
  .array(fc.oneof(fc.constant(""), statement), { maxLength: 3, size: "max" })
  .map((steps) => steps.flatMap((step) => [JOIN, step]));
const invariant = fc.option(
  fc
    .tuple(fc.nat(4), fc.nat(4))
    .map(([one, other]) => `yield* x.invariant("i", () => a !== ${one} || b !== ${other + 1});`),
  { nil: "", freq: 2 },
);
const programs = fc
  .tuple(fc.array(worker, { minLength: 2, maxLength: 3 }), waiter, fc.array(statement, { maxLength: 3 }), invariant)
  .map((parts) => programWith(...parts));

/** When an invariant breaks, it makes no difference how far the other processes have come. */
const summaryOf = (outcomes) => new Set(outcomes.map((each) => (each.includes("broken invariant") ? "broken" : each)));

/** Returns false if the search without reductions takes too long. */
function compare(code) {
  const program = programFor(code);
  const whole = outcomesOf(program, { preempts: true, runs: effort(3000, 8000) });
  if (!whole) return false;
  const { graph, outcome } = reducedGraph(program);
  const outcomes = new Set();
  while (!graph.isDone) {
    // A graph that has been given up must not make up for what the last one misses.
    if (graph.isStale) outcomes.clear();
    if (graph.grow().ending !== "stopped") outcomes.add(outcome());
  }
  expect([summaryOf([...outcomes]), graph.hasGaps]).toEqual([summaryOf(whole.outcomes), false]);
  return true;
}

test("the outcomes are the same with the reductions on and off", () => {
  let compared = 0;
  fc.assert(
    fc.property(programs, (code) => {
      compared += Number(compare(code));
    }),
    RUNS,
  );
  expect(compared).toBeGreaterThan(RUNS.numRuns / 2);
});

const [OPEN, DONE] = SIGNALS;
const CLOSED = "yield* x.wait(gate);";

test.each([
  ["goes on after its signal", [[DONE], ["yield* x.wait(lock);", DONE, "a = me;"]], [JOIN, JOIN, "saw(a);"]],
  ["signals twice at once", [[DONE], ["yield* x.signaln(done, 2);", "a = me;"]], [JOIN, JOIN, JOIN, "saw(a);"]],
  ["signals before the waiter is there", [[DONE], [OPEN, "saw(a);"]], [CLOSED, "a = me;", JOIN, "a = 0;"]],
  ["wakes a waiter that reads what another writes", [[DONE], ["a = me;"]], [JOIN, "saw(a);"]],
  ["wakes a waiter that takes another's semaphore", [[OPEN, CLOSED, "b = me;"], [DONE]], [JOIN, CLOSED, "a = me;"]],
])("no outcome is lost if a worker %s", (_, workers, steps) => {
  expect(compare(programWith(workers, steps))).toBe(true);
  expect(compare(programWith(workers.toReversed(), steps))).toBe(true);
});

test("no outcome is lost if an invariant compares what a waiter writes with what a worker writes", () => {
  const invariant = `yield* x.invariant("i", () => b === 0 || a !== 0);`;
  expect(compare(programWith([[DONE], ["yield* x.wait(lock);", "b = me;"]], [JOIN, "a = me;"], [], invariant))).toBe(
    true,
  );
});

test("a loop of signals does not keep the other processes out", () => {
  const code = programWith([[`for (;;) ${OPEN}`], ["throw new Error('it has run');"], [`for (;;) ${CLOSED}`]], []);
  const { graph } = reducedGraph(programFor(code));
  expect(Array.from({ length: 20 }, () => graph.grow().ending)).toContain("fault");
});

function reducedGraph(program) {
  const assumptions = new Assumptions();
  let current;
  const runner = {
    start() {
      current = start(program, new Memory(true));
      return current.machine;
    },
    run: (machine, chooser) => new Trial(machine, [], assumptions, chooser).run(2000),
  };
  const graph = new Graph(runner, assumptions, true);

  /** The hash of the state in which a real run along these edges ends. */
  function hashAfter(route) {
    let hash;
    function next(walk) {
      walk.moves();
      hash = walk.hash();
    }
    const machine = runner.start();
    runner.run(machine, new Walk(machine, assumptions, true, graph.table, route, { next, runsToEnd: () => false }));
    return hash;
  }
  return { graph, assumptions, hashAfter, outcome: () => current.outcome() };
}

test("each edge of a reduced graph leads where a real run along it does, whether or not a run has made it", () => {
  let followed = 0;
  fc.assert(
    fc.property(programs, (code) => {
      const { graph, assumptions, hashAfter } = reducedGraph(programFor(code));
      while (!graph.isDone) graph.grow();
      const { table } = graph;
      for (let state = 0; state < table.size; state++)
        for (let edge = table.firstEdgeOf(state); edge < table.endOfEdges(state); edge++) {
          const target = table.targetOf(edge);
          if (target < 0 || table.viaOf(target) === edge) continue;
          expect(hashAfter([...table.routeTo(state), edge])).toBe(table.hashOf(target));
          followed++;
        }
      expect([graph.isDone, assumptions.holds("hides no state")]).toEqual([true, true]);
    }),
    RUNS,
  );
  expect(followed).toBeGreaterThan(RUNS.numRuns);
});
