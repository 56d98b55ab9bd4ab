// Small endless programs, and a model of the machine that finds how each can fail by brute force.
// It shares no code with the kernel or the explorer: it has its own scheduler, its own states and its own test of fairness.

import fc from "fast-check";

const bit = fc.constantFrom(0, 1);
const op = (name) => fc.record({ name: fc.constant(name), which: bit, value: bit });
const plain = fc.oneof(...["set", "set", "set", "await", "yield", "sleep", "sleep"].map(op)).map((each) => [each]);
const locked = fc.tuple(op("wait"), plain).map(([wait, body]) => [wait, ...body, { ...wait, name: "signal" }]);
const part = fc.oneof(plain, plain, locked);
const parts = fc.array(part, { minLength: 1, maxLength: 2 }).map((each) => each.flat());
/** The process asks for a value of variable 0, and then writes that value itself, or leaves that to another. */
const asking = fc
  .tuple(bit, part, fc.constantFrom("set", "set", "await", "yield"))
  .map(([value, between, last]) => [
    { name: "set", which: 0, value: 1 - value },
    { name: "eventually", which: 0, value },
    ...between,
    { name: last, which: 0, value },
  ]);
const process = (ops, priorities) => fc.record({ priority: fc.constantFrom(...priorities), ops });
const others = fc.array(process(parts, [10, 10, 11]), { minLength: 1, maxLength: 2 });

/** Each process repeats its operations for ever. There are two variables, and two semaphores with a count of 1. */
export const endlessPrograms = fc
  .tuple(process(fc.oneof(asking, asking, asking, parts), [10, 10, 11]), others)
  .map(([first, rest]) => [first, ...rest]);

const SOURCES = {
  set: ({ which, value }) => `v${which} = ${value};`,
  await: ({ which, value }) => `while (v${which} !== ${value});`,
  yield: () => "yield* x.sleep(0);",
  sleep: ({ value }) => `yield* x.sleept(${value + 1});`,
  wait: ({ which }) => `yield* x.wait(s${which});`,
  signal: ({ which }) => `yield* x.signal(s${which});`,
  eventually: ({ which, value }) => `yield* x.eventually("it", is${which}${value});`,
};

export function sourceOf(processes) {
  const starts = processes.map(({ priority, ops }) => {
    const body = ops.map((each) => SOURCES[each.name](each)).join(" ");
    return `  yield* x.ready(yield* x.create(function* () { for (;;) { ${body} } }, ${priority}));`;
  });
  return `var x = require("xinuwin");
let v0, v1;
const is00 = () => v0 === 0, is01 = () => v0 === 1, is10 = () => v1 === 0, is11 = () => v1 === 1;
exports.default = function* () {
  v0 = v1 = 0;
  const s0 = yield* x.screate(1), s1 = yield* x.screate(1);
${starts.join("\n")}
};`;
}

/** `ready` is in the order of arrival. The first of the highest priority is the one that runs. */
function runnerOf(processes, { ready }) {
  return ready.find((me) => ready.every((other) => processes[other].priority <= processes[me].priority));
}

/** The running process goes behind those that are ready. */
function giveWay(state, me) {
  state.ready = [...state.ready.filter((other) => other !== me), me];
}

function afterTick(processes, before) {
  const state = structuredClone(before);
  const me = runnerOf(processes, state);
  for (const sleeper of state.sleepers) sleeper.ticks--;
  for (const sleeper of state.sleepers.toReversed()) if (sleeper.ticks === 0) state.ready.push(sleeper.me);
  state.sleepers = state.sleepers.filter(({ ticks }) => ticks > 0);
  if (me !== undefined) giveWay(state, me);
  return { state, mover: "clock", isChange: false };
}

function afterStep(processes, before, me) {
  const state = structuredClone(before);
  const { ops } = processes[me];
  const { name, which, value } = ops[state.places[me]];
  if (name !== "await" || state.values[which] === value) state.places[me] = (state.places[me] + 1) % ops.length;
  const blocks = name === "sleep" || (name === "wait" && --state.counts[which] < 0);
  if (blocks) state.ready = state.ready.filter((other) => other !== me);
  if (name === "sleep") state.sleepers.push({ me, ticks: value + 1 });
  if (name === "wait" && blocks) state.queues[which].push(me);
  const wakes = name === "signal" && ++state.counts[which] <= 0;
  if (wakes) state.ready.push(state.queues[which].shift());
  if (wakes || name === "yield") giveWay(state, me);
  if (name === "set") state.values[which] = value;
  if (name === "eventually") state.wanted = { which, value };
  if (state.wanted && state.values[state.wanted.which] === state.wanted.value) state.wanted = null;
  const isChange = name === "set" ? before.values[which] !== value : name !== "await" && name !== "yield";
  return { state, mover: me, isChange };
}

function statesOf(processes) {
  const nodes = new Map();
  function nodeOf(state) {
    const key = JSON.stringify(state);
    if (!nodes.has(key)) nodes.set(key, { ...state });
    return nodes.get(key);
  }
  const [places, ready] = [processes.map(() => 0), [...processes.keys()]];
  nodeOf({ places, ready, values: [0, 0], counts: [1, 1], queues: [[], []], sleepers: [], wanted: null });
  for (const [key, node] of nodes) {
    const state = JSON.parse(key);
    const me = runnerOf(processes, state);
    const moves = [afterTick(processes, state), ...(me === undefined ? [] : [afterStep(processes, state, me)])];
    node.edges = moves.map((move) => ({ ...move, from: node, to: nodeOf(move.state) }));
  }
  return [...nodes.values()];
}

function reachable(start, allows = () => true) {
  const found = new Set([start]);
  for (const node of found) for (const edge of node.edges) if (allows(edge)) found.add(edge.to);
  return found;
}

/** Tries each set of processes as those that never have the highest priority. All the others must run, or block. */
function starves(processes, nodes) {
  const all = [...processes.keys()];
  const couldRun = (node, me) =>
    node.ready.includes(me) && processes[me].priority === processes[runnerOf(processes, node)].priority;
  for (let set = 0; set < 2 ** all.length; set++) {
    const outranked = all.filter((me) => set & (1 << me));
    const inside = new Set(nodes.filter((node) => node.wanted && !outranked.some((me) => couldRun(node, me))));
    const reach = new Map([...inside].map((node) => [node, reachable(node, ({ to }) => inside.has(to))]));
    for (const start of inside) {
      const loop = new Set([...reach.get(start)].filter((node) => reach.get(node).has(start)));
      const edges = [...loop].flatMap((node) => node.edges).filter(({ to }) => loop.has(to));
      const isFairTo = (me) => edges.some(({ mover, from }) => mover === me || !from.ready.includes(me));
      const isFairToClock = edges.some(({ mover, from }) => mover === "clock" || from.sleepers.length === 0);
      if (isFairToClock && all.every((me) => outranked.includes(me) || isFairTo(me))) return true;
    }
  }
  return false;
}

/** The kinds of fault that the program can have. */
export function faultsOf(processes) {
  const nodes = statesOf(processes);
  const isStill = (node) => node.edges.every(({ isChange }) => !isChange);
  const spins = (node) => isStill(node) && node.ready.length > 0 && [...reachable(node)].every(isStill);
  return [
    nodes.some(({ ready, sleepers }) => ready.length + sleepers.length === 0) && "deadlock",
    nodes.some(spins) && "livelock",
    starves(processes, nodes) && "starvation",
  ].filter(Boolean);
}
