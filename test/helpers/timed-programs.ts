// Random programs with chips, handlers, timers and sleeps, and a reference for what they can do on the real clock.
// The reference shares no code with the explorer. It puts a real delay before each step in turn.

import fc from "fast-check";
import { CYCLES_PER_TICK } from "../../boot.ts";
import { Memory } from "../../languages/typescript/runtime/memory.ts";
import { start } from "./programs.ts";

const EOI = "yield* x.outb(0x20, 0x20);";
const MEMORY = ["a = (a + 1) % 4;", "a = me;", "see(me, a);", "see(me, got);", "got = 0;", "see(me, got); see(me, a);"];
const SLEEPS = ["yield* x.sleept(1);", "yield* x.sleept(3);", "yield* x.sleep(0);", "yield* x.getpid();"];
const TIMERS = ["yield* x.settimer(dev, 1);", "yield* x.settimer(dev, 2);", "yield* x.settimer(dev, 0);"];
const GATE = ["yield* x.wait(gate);", "yield* x.signal(gate);", "see(me, yield* x.scount(gate));"];

const uart = (fcr, divisor, irq) => ({
  before: `far = yield* x.plug(x.UART); yield* x.setvector(4, dev);
    for (const [port, value] of [[0x3fb, 0x80], [0x3f8, ${divisor}], [0x3fb, 3], [0x3fa, ${fcr}], [0x3fc, 8], [0x3f9, 1], [0x21, 0xeb]])
      yield* x.outb(port, value);`,
  irq,
  look: "yield* x.inb(0x3fd)",
  statements: [
    'yield* x.write(far, "a");',
    'yield* x.write(far, "bc");',
    "see(me, (yield* x.inb(0x3fd)) & 0x61);",
    "if ((yield* x.inb(0x3fd)) & 0x20) yield* x.outb(0x3f8, 65);",
    "while (!((yield* x.inb(0x3fd)) & 0x40));",
    "yield* x.outb(0x3f9, 3);",
    "yield* x.outb(0x21, 0xfb); see(me, got); yield* x.outb(0x21, 0xeb);",
    "see(me, (yield* x.read(far, 0)).length);",
  ],
});
const DRAINS = `while ((yield* x.inb(0x3fd)) & 1) { yield* x.inb(0x3f8); got++; yield* x.signal(gate); } yield* x.inb(0x3fa); ${EOI}`;
const TAKES_ONE = `a = (yield* x.inb(0x3fa)) & 7; if ((yield* x.inb(0x3fd)) & 1) got += (yield* x.inb(0x3f8)) & 3; ${EOI}`;

const FAMILIES = {
  "sleeps and timers": [{ before: "", irq: "", look: "fired", statements: [...TIMERS, ...TIMERS, ...SLEEPS] }],
  "a UART": [uart(0, 12, DRAINS), uart(0x41, 12, DRAINS), uart(0x01, 1, DRAINS), uart(0x01, 12, TAKES_ONE)],
  "a disk": [
    {
      before:
        "yield* x.plug(x.ATA); yield* x.setvector(14, dev); yield* x.outb(0xa1, 0xbf); yield* x.outb(0x1f6, 0xe0);",
      irq: `a = (yield* x.inb(0x1f7)) & 3; got++; yield* x.outb(0xa0, 0x20); ${EOI} yield* x.signal(gate);`,
      look: "yield* x.inb(0x3f6)",
      statements: [
        "if (!((yield* x.inb(0x3f6)) & 0x88)) yield* x.outb(0x1f7, 0xe7);",
        "if (!((yield* x.inb(0x3f6)) & 0x88)) { yield* x.outb(0x1f7, 0x20); a = 3; }",
        "see(me, (yield* x.inb(0x3f6)) >> 3);",
        "while ((yield* x.inb(0x3f6)) & 0x80);",
        "if (!((yield* x.inb(0x3f6)) & 0x88)) yield* x.outb(0x1f3, me); see(me, yield* x.inb(0x1f3));",
      ],
    },
  ],
  "our COM port": [1, 4].map((trigger) => ({
    before: `far = yield* x.plug(x.UART); com = yield* x.openCom("115200", { trigger: ${trigger} });`,
    irq: "",
    look: "yield* x.inb(0x3fd)",
    statements: [
      'yield* x.write(far, "ab");',
      'yield* x.write(far, "c"); see(me, (yield* x.getc(com)) & 3);',
      'yield* x.write(com, "yz");',
      "see(me, (yield* x.read(com, 0)).length);",
      "see(me, (yield* x.read(far, 0)).length);",
      "yield* x.putc(com, 65); yield* x.control(com, x.TCDRAIN);",
    ],
  })),
  "a chip of its own": [
    {
      before: `const memory = new Uint8Array(1), address = yield* x.mapdma(memory); peek = () => memory[0];
        yield* x.plug({
          name: "card",
          make: () => ({ ports: [0x300], line: 5, state: { count: 0 } }),
          read(socket) { socket.setLine(false); return socket.state.count; },
          write(socket, _, value) { socket.after(value * 20, "done"); },
          timer(socket) { socket.writeMemory(address, ++socket.state.count); socket.setLine(true); },
        });
        yield* x.setvector(5, dev); yield* x.outb(0x21, 0xdb);`,
      irq: `got = yield* x.inb(0x300); ${EOI}`,
      look: "peek()",
      statements: [
        "yield* x.outb(0x300, 1);",
        "yield* x.outb(0x300, 200);",
        "see(me, peek());",
        "see(me, yield* x.inb(0x300));",
      ],
    },
  ],
};

export const TIMED_FAMILIES = Object.keys(FAMILIES);

const AROUND = [
  (body) => body,
  (body) => body,
  (body) => body,
  (body) => `{ const ps = yield* x.disable(); ${body} yield* x.restore(ps); }`,
];

/** Each has a chip's or a timer's work begin, and then a window of one step in which its end makes a difference. */
export function narrowPrograms(family) {
  return FAMILIES[family].flatMap((variant) => {
    const { look, statements } = variant;
    const windows = [
      "a = (a + 1) % 4; got = (got + 1) % 4;",
      `const ps = yield* x.disable(); const first = ${look}, second = ${look}; yield* x.restore(ps); see(me, first === second);`,
    ];
    return windows.map((window) => sourceOf(variant, [[10, [statements[0], window]]]));
  });
}

export function timedPrograms(family, size = 2) {
  return fc.constantFrom(...FAMILIES[family]).chain((variant) => {
    const { statements } = variant;
    const others = fc.constantFrom(...MEMORY, ...MEMORY, ...SLEEPS, ...TIMERS.slice(0, 2), ...GATE);
    const pair = fc.tuple(fc.constantFrom(...statements), fc.oneof(others, others, fc.constantFrom(...statements)));
    const part = fc.tuple(fc.constantFrom(...AROUND), pair).map(([around, bodies]) => around(bodies.join(" ")));
    const process = fc.tuple(fc.constantFrom(10, 10, 10, 11), fc.array(part, { minLength: 1, maxLength: size }));
    return fc.array(process, { minLength: 1, maxLength: 2 }).map((processes) => sourceOf(variant, processes));
  });
}

function sourceOf({ before, irq }, processes) {
  return `var x = require("xinuwin");
let a = 0, got = 0, fired = 0, gate, dev, far, com, peek;
const seen = [[], []];
function see(me, value) { seen[me].push(value); }
exports.outcome = () => [a, got, fired, seen];
exports.default = function* () {
  const ps = yield* x.disable();
  gate = yield* x.screate(0);
  dev = yield* x.install({
    name: "d",
    *timer({ dev }) { a = (a + 2) % 4; if (fired > 0) yield* x.settimer(dev, 0); else fired = 1; yield* x.signal(gate); },
    *irq() { ${irq} },
  });
  ${before}
${processes.map(([priority, parts], me) => `  yield* x.ready(yield* x.create(function* (me) { ${parts.join(" ")} }, ${priority}, "p", ${me}));`).join("\n")}
};`;
}

const MAX_STEPS = 12_000;

/**
 * One run on the real clock. At the nth point where a process can be slow, `delayAt(nth)` may give a number: the
 * process is then slow until so many cycles before the next tick or chip's event, and may be slow again.
 * Gives no outcome if a chip has lost data, or the run is too long.
 */
function runWithDelays(program, preempts, delayAt) {
  const { machine, outcome } = start(program, preempts ? new Memory(true) : undefined, CYCLES_PER_TICK);
  const { kernel } = machine;
  let [points, hasLost] = [0, false];
  machine.haltsAtFault = true;
  machine.diagnosis.observers.add({
    arrived({ interruptsEnabled, isServer }) {
      if (!interruptsEnabled || isServer || kernel.interruptPending) return;
      const margin = delayAt(points++);
      const timer = machine.bus?.timers.soonest;
      // Our own card asks not to be overtaken while its line is high.
      if (margin === undefined || (timer?.socket.name === "card0" && timer.socket.isHigh)) return;
      const tick = CYCLES_PER_TICK * (Math.floor(machine.cycle / CYCLES_PER_TICK) + 1);
      const next = Math.min(tick, Math.ceil(timer?.due ?? Infinity));
      machine.input({ kind: "delay", cycles: Math.max(1, next - machine.cycle - margin) });
    },
    overran() {
      hasLost = true;
    },
  });
  const hasFuture = () => !machine.finished && (kernel.clock.nextDue < Infinity || machine.awaitsChip);
  do machine.settle(Infinity, MAX_STEPS);
  while (!machine.busy && !machine.isHalted && hasFuture() && machine.skip(Infinity));
  return { points, outcome: hasLost || (machine.busy && !machine.isHalted) ? undefined : outcome() };
}

/**
 * The outcomes with no delay, with one before each step in turn, and with `samples` random sets of delays. If `mayBeShort`,
 * some of those end a few cycles before the next event, so that it comes in the midst of the steps that follow.
 */
export function referenceOutcomes(program, preempts, numbers, samples, mayBeShort) {
  const random = () => (numbers.next().value % 1000) / 1000;
  const plain = runWithDelays(program, preempts, () => undefined);
  const runs = [plain];
  for (let step = 0; step < Math.min(plain.points, 60); step++)
    for (const margin of mayBeShort && step < 20 ? [0, 1, 2, 3, 4] : [0])
      runs.push(runWithDelays(program, preempts, (nth) => (nth === step ? margin : undefined)));
  for (let sample = 0; sample < samples; sample++) {
    const chance = random() / 2;
    const margin = () => (mayBeShort && random() < 0.4 ? Math.ceil(20 * random()) : 0);
    runs.push(runWithDelays(program, preempts, (nth) => (nth < 50 && random() < chance ? margin() : undefined)));
  }
  return [...new Set(runs.flatMap(({ outcome }) => outcome ?? []))];
}
