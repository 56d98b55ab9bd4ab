// Follows one character through the tty driver. A second machine repeats the run, and a follower
// watches its trace and its rings. Each sentence is said only when the thing that it tells has happened.

import { isCharacter } from "../../devices/tty/keys.ts";
import type { Tty } from "../../devices/tty/tty.ts";
import type { TraceEvent } from "../../diagnosis/trace.ts";
import { functionName, semaphoreName } from "../../explorer/words.ts";
import { CONSOLE, SYSERR } from "../../kernel/constants.ts";
import { codesOf } from "../../kernel/io.ts";
import { show } from "../../kernel/validate.ts";
import type { Simulator, StampedInput } from "../../machine.ts";
import { nameOf } from "../run/log.ts";
import type { Run } from "../run/run.ts";
import { chipAt, chipBehind, followThroughChip, type Journey } from "./follow-chip.ts";
import { showKey, withKeyNames } from "./keys.ts";

/** A key that was typed, or a `putc` or `write` that entered a driver. */
export type Pick = { cycle: number; text: string; who: string } & ({ key: StampedInput } | { dev: number });

export interface Sentence {
  /** The first cycle at which it has happened. */
  cycle: number;
  text: string;
}

const MAX_PICKS = 40;
const MAX_SENTENCES = 60;

/** The newest keys, and then the newest writes. */
export function picksOf({ inputs, log, machine }: Run): Pick[] {
  const picks: Pick[] = [];
  for (let index = inputs.length - machine.inputsToCome - 1; index >= 0 && picks.length < MAX_PICKS / 2; index--) {
    const key = inputs[index] as StampedInput;
    if (key.input.kind === "key" && isCharacter(key.input.key))
      picks.push({ cycle: key.cycle, text: key.input.key, who: "typed", key });
  }
  const keys = picks.length;
  for (const { event, name } of log.recent()) {
    if (picks.length - keys >= MAX_PICKS / 2) break;
    if (event.type !== "enter" || (event.entry !== "putc" && event.entry !== "write")) continue;
    const [data] = event.args as [number | string | Uint8Array];
    const text = String.fromCodePoint(
      ...(typeof data === "number" ? [data] : Array.from(codesOf(data.slice(0, 2000)))),
    );
    if (text) picks.push({ cycle: event.cycle, text, who: `${name} to ${event.device}`, dev: event.dev });
  }
  return picks;
}

/** Is given each event in turn, and ends when the character has arrived. */
export type Follower = Generator<void, void, TraceEvent>;
export type Say = (text: string, cycle?: number) => void;

/** What happens to the character at `offset`, as far as the run has gone. */
export function follow(run: Run, pick: Pick, offset: number): { sentences: Sentence[]; isComplete: boolean } {
  const { machine, runTo } = run.repeat();
  const sentences: Sentence[] = [];
  const say: Say = (text, cycle = machine.cycle + 1) => void sentences.push({ cycle, text });
  const char = "key" in pick ? showKey(pick.text) : withKeyNames(show([...pick.text][offset]));
  runTo(pick.cycle);
  const follower =
    "key" in pick ? followKey(machine, pick.key, char, say) : followOutput(machine, pick, offset, char, say);
  follower.next();
  machine.listen((event) => {
    machine.isHalted ||= follower.next(event).done || sentences.length >= MAX_SENTENCES;
  });
  runTo(run.end);
  return { sentences: sentences.sort((a, b) => a.cycle - b.cycle), isComplete: machine.isHalted };
}

const ttyOf = ({ kernel }: Simulator, dev: number): Tty => kernel.devtab.get(dev)?.state as Tty;
const running = ({ kernel }: Simulator): string => kernel.scheduler.current.name;

function* followKey(machine: Simulator, { input }: StampedInput, char: string, say: Say): Follower {
  const { desk } = ttyOf(machine, CONSOLE);
  let event = yield;
  while (event.type !== "interrupt" || event.data !== input) event = yield;
  say(`The key ${char} interrupts ${nameOf(machine, event.pid)}, and the keyboard's interrupt handler runs.`);
  const place = desk.events.head;
  let tty = ttyOf(machine, machine.focus);
  let before = { input: 0, echo: 0, wasHeld: false };
  while (desk.events.tail <= place) {
    tty = ttyOf(machine, machine.focus);
    before = { input: tty.input.head, echo: tty.echo.head, wasHeld: tty.isHeld };
    event = yield;
    if (event.type === "call" && event.pid < 0 && desk.events.head === place + 1)
      say("The handler queues it, and sends the keyboard server a message.");
  }
  const { name } = tty.device;
  say(`The keyboard server takes it. ${name} has the focus, and is in ${tty.mode} mode.`);
  if (tty.input.head <= before.input) {
    if (tty.input.head < before.input) return say("It is an editing key: the server takes input back out of the ring.");
    if (tty.isHeld !== before.wasHeld)
      return say(`It is flow control: the output of ${name} is now ${tty.isHeld ? "held" : "released"}.`);
    return say("It does not go into the input ring: it is special, or there is no room for it.");
  }
  const slot = before.input;
  let echo = tty.echo.head > before.echo ? before.echo : undefined;
  say(
    `It goes into slot ${slot % tty.input.size} of the input ring${echo === undefined ? "" : ", and a copy into the echo ring"}.`,
  );
  if (tty.line.length > 0) say("It cannot be read until its line has ended, so isem is not signalled yet.");

  const { seq, input: ring, isem } = tty;
  let isReleased = false;
  for (; ring.tail <= slot; event = yield) {
    if (tty.seq !== seq) return say("The window is closed, and the character goes with it.");
    if (ring.head <= slot) return say("It is erased from the ring before anyone has read it.");
    if (echo !== undefined && tty.echo.tail > echo) {
      say(`${running(machine)} takes the copy from the echo ring, and draws it.`);
      echo = undefined;
    }
    if (event.type === "count" && event.sem === isem && !isReleased && ring.head - tty.line.length > slot) {
      say(`${running(machine)} signals ${event.name}, whose count becomes ${event.count}.`);
      isReleased = true;
    }
    if (event.type === "wake" && event.sem === isem && isReleased)
      say(`That wakes ${nameOf(machine, event.pid)}, which was waiting on it.`);
  }
  const reader = machine.kernel.scheduler.current;
  say(`${reader.name}, in the driver's upper half, takes it from slot ${slot % ring.size}.`);
  for (; event.pid !== reader.pid || event.type !== "return" || !/^(getc|read)$/.test(event.name); event = yield) {
    if (reader.state === "dead") return say(`${reader.name} ends before its call returns.`);
  }
  say(`${event.name} returns ${withKeyNames(show(event.result))} to ${reader.name}.`);
}

function* followOutput(
  machine: Simulator,
  { dev, text }: Pick & { dev: number },
  offset: number,
  char: string,
  say: Say,
): Follower {
  let event = yield;
  while (event.type !== "call") event = yield;
  const writer = machine.kernel.scheduler.current;
  const depth = writer.frames.length;
  const isReturn: Journey["isReturn"] = (each): each is Extract<TraceEvent, { type: "return" }> =>
    each.type === "return" && each.pid === writer.pid && writer.frames.length <= depth;
  say(`${writer.name} calls ${event.name}, with ${char} as character ${offset + 1}.`);
  event = yield;
  if (event.type !== "enter") return;
  say(
    `The device switch finds ${event.device} at number ${dev}, and enters its ${event.entry} routine, still as ${writer.name}.`,
  );

  const tty = event.device.startsWith("tty") ? ttyOf(machine, dev) : undefined;
  let queued = 0;
  let head = tty?.output.head ?? 0;
  let isBlocked = false;
  const behind = chipBehind(machine, dev);
  while (queued <= offset) {
    event = yield;
    const isOurs = machine.kernel.scheduler.current === writer;
    // A driver that polls is known by its first access.
    const socket = behind ?? (event.type === "port" && isOurs ? chipAt(machine, event.port) : undefined);
    if (socket) {
      const codes = Array.from(codesOf(text)).slice(0, offset + 1);
      const journey = { socket, isInbound: socket.device?.dev === dev, codes, writer, isReturn };
      return yield* followThroughChip(machine, journey, event, say);
    }
    if (tty && isOurs && tty.isOpen) queued += Math.max(0, tty.output.head - head);
    head = tty?.output.head ?? 0;
    if (queued > offset) break;
    if (event.type === "enter" && isOurs)
      say(
        `That driver calls the ${event.entry} routine of ${event.device}${event.entry === "control" ? `, for ${functionName(event.args[0])}` : ""}.`,
      );
    // A long write waits many times. Only the wait for this character's place is its story.
    if (event.type === "block" && isOurs && (!tty || queued === offset)) {
      say(
        tty
          ? `The output ring is full, so ${writer.name} blocks on ${semaphoreName(machine, event.sem)}.`
          : `${writer.name} blocks.`,
      );
      isBlocked = true;
    }
    if (event.type === "wake" && event.pid === writer.pid && isBlocked) {
      say(
        `${running(machine)} wakes it${tty && !tty.isOpen ? ", by deleting the semaphore as it closes the window" : ""}.`,
      );
      isBlocked = false;
    }
    if (writer.state === "dead") return say(`${writer.name} ends before the character is queued.`);
    if (isReturn(event)) {
      return say(`${event.name} returns ${event.result === SYSERR ? `SYSERR: ${event.reason}` : "OK"}.`);
    }
  }
  if (tty) yield* followQueued(machine, tty, head - (queued - offset), event, say);
}

function* followQueued(machine: Simulator, tty: Tty, slot: number, first: TraceEvent, say: Say): Follower {
  const { seq, output: ring, server, window } = tty;
  const name = nameOf(machine, server);
  say(`The upper half puts it into slot ${slot % ring.size} of the output ring, which now holds ${ring.length}.`);
  const said = new Set<string>();
  const once: Say = (text) => void (said.has(text) || (said.add(text) && say(text)));
  let cursor = { ...window.surface.cursor };
  for (let event = first; ring.tail <= slot; event = yield) {
    if (tty.seq !== seq) return say("The window is closed, and the character goes with it.");
    if (event.type === "call" && event.name === "sendn" && event.args[0] === server)
      once(`A message, sent with sendn, tells ${name} to look at its ring.`);
    if (event.type === "switch" && event.pid === server) once(`${name}, the lower half, gets the processor.`);
    if (event.type === "block" && event.pid === server && tty.isHeld)
      once("The window is held, so the character stays in the ring.");
    cursor = { ...window.surface.cursor };
  }
  say(
    `${name} takes it from the ring, and it reaches the screen at column ${cursor.col}, row ${cursor.row} of the window.`,
  );
}
