// An A/D card that stores its samples by DMA. The handout has its data sheet. The checks have their own copy of this file.

import type { Chip, Socket } from "xinuwin";

export interface CardOptions {
  port?: number;
  irq?: number;
  /** The input is a triangle wave. It starts at so many millivolts, and moves by `step` with each sample. */
  first?: number;
  step?: number;
}

export interface Card {
  control: number;
  status: number;
  /** The ring's address, its number of descriptors, and which of them is being filled. */
  ring: number;
  length: number;
  index: number;
  /** How many samples that one has got. */
  filled: number;
  period: number;
  missed: number;
  /** Whether the last sample was missed. */
  isStarved: boolean;
  /** How far the wave has gone. */
  phase: number;
  step: number;
}

const NAMES = ["CONTROL", "STATUS", "RING low", "RING mid", "RING high", "LENGTH", "PERIOD", "MISSED"];
export const [CONTROL, STATUS, RING, LENGTH, PERIOD, MISSED] = [0, 1, 2, 5, 6, 7];
export const [RUN, INTERRUPTS] = [0x01, 0x02];
const DONE = 0x01;

// A descriptor's bytes, after the three of its buffer's address.
export const DESCRIPTOR_SIZE = 8;
export const [FLAGS, ROOM, FILLED] = [3, 4, 5];
export const OWN = 0x80;

const PEAK = 4095;
const AT_RESET = { control: 0, status: 0, ring: 0, length: 0, index: 0, filled: 0, period: 0, missed: 0 };

/** The address of the buffer of the descriptor at `at`. */
export function bufferOf(socket: Socket<Card>, at: number): number {
  return socket.readMemory(at) | (socket.readMemory(at + 1) << 8) | (socket.readMemory(at + 2) << 16);
}

const currentOf = ({ ring, index }: Card): number => ring + DESCRIPTOR_SIZE * index;

function update(socket: Socket<Card>): void {
  socket.setLine(socket.state.status !== 0 && Boolean(socket.state.control & INTERRUPTS));
}

function handBack(socket: Socket<Card>): void {
  const card = socket.state;
  socket.writeMemory(currentOf(card) + FILLED, card.filled);
  socket.writeMemory(currentOf(card) + FLAGS, 0);
  card.index = (card.index + 1) % card.length;
  card.filled = 0;
  card.status |= DONE;
}

function store(socket: Socket<Card>, millivolts: number): void {
  const card = socket.state;
  const at = currentOf(card);
  card.isStarved = !(socket.readMemory(at + FLAGS) & OWN);
  if (card.isStarved) {
    card.missed = Math.min(card.missed + 1, 0xffff);
    socket.overrun();
    return;
  }
  const address = bufferOf(socket, at) + 2 * card.filled++;
  socket.writeMemory(address, millivolts & 0xff);
  socket.writeMemory(address + 1, millivolts >> 8);
  if (card.filled >= socket.readMemory(at + ROOM)) handBack(socket);
}

function writeControl(socket: Socket<Card>, value: number): void {
  const card = socket.state;
  const isStarted = value & ~card.control & RUN;
  if (isStarted && (card.length === 0 || card.period === 0)) {
    socket.mistake("RUN was set while LENGTH or PERIOD was 0, and is ignored");
    return;
  }
  card.control = value;
  if (isStarted) socket.after(card.period, "sample");
  if (value & RUN) return;
  socket.cancel("sample");
  if (card.filled > 0) handBack(socket);
}

function writeSetting(card: Card, index: number, value: number): void {
  const shift = 8 * (index - RING);
  if (index === PERIOD) card.period = value;
  else if (index === LENGTH) [card.length, card.index] = [value, 0];
  else if (index < LENGTH) card.ring = (card.ring & ~(0xff << shift)) | (value << shift);
}

export const ADC: Chip<Card, CardOptions> = {
  name: "adc",
  make: ({ port = 0x300, irq = 5, first = 0, step = 1 }) => ({
    ports: NAMES.map((_, index) => port + index),
    wordPorts: [port + PERIOD, port + MISSED],
    line: irq,
    state: { ...AT_RESET, isStarved: false, phase: first, step },
  }),
  read({ state: card }, index) {
    const { control, status, ring, length, period, missed } = card;
    if (index === MISSED) card.missed = 0;
    return [control, status, ring, ring >> 8, ring >> 16, length, period, missed][index] ?? 0;
  },
  write(socket, index, value) {
    const card = socket.state;
    if (index === CONTROL) writeControl(socket, value);
    else if (index === STATUS) card.status &= ~value;
    else if (card.control & RUN) socket.mistake(`${NAMES[index]} was written while RUN is set, and is ignored`);
    else writeSetting(card, index, value);
    update(socket);
  },
  timer(socket) {
    const card = socket.state;
    store(socket, PEAK - Math.abs(PEAK - card.phase));
    card.phase = (card.phase + card.step) % (2 * PEAK);
    socket.after(card.period, "sample");
    update(socket);
  },

  registers: ({ state: { control, status, length, index, period, missed } }) => ({
    CONTROL: control,
    STATUS: status,
    LENGTH: length,
    PERIOD: period,
    MISSED: missed,
    descriptor: index,
  }),
  registerAt: (_, index) => NAMES[index] ?? "",
  bits: { CONTROL: ["RUN", "interrupts"], STATUS: ["DONE"] },
  links({ state: { control, status, isStarved, index }, ports }) {
    const link = (name: string, bit: number, fault: string) =>
      control & bit ? { name, state: "set" } : { name, state: "clear", fault, port: ports[CONTROL] };
    return [
      link("RUN", RUN, "the card is stopped: set bit 0x01 of CONTROL"),
      link("interrupts", INTERRUPTS, "the cause is not enabled: set bit 0x02 of CONTROL"),
      // While DONE waits for the handler, a full ring is only the result of another fault.
      isStarved && !(status & DONE)
        ? { name: "OWN", state: "clear", fault: `the card does not own descriptor ${index}: give it back` }
        : { name: "OWN", state: "set" },
    ];
  },
};
