// The cards on which the checks try a driver. Two of them do the worst that the data sheet allows.

import { type Call, type ControlFunction, control, getc, plug, type Socket } from "xinuwin";
import { ADC, bufferOf, type Card, CONTROL, DESCRIPTOR_SIZE, FLAGS, OWN, RUN, STATUS } from "./card.ts";
import type * as Solution from "./starter.ts";

/** The first sample of each is near a multiple of 256, so both of a sample's bytes matter. */
export const FIRST = { port: 0x300, irq: 5, first: 250 };
export const SECOND = { port: 0x310, irq: 10, first: 2040 };

const PEEK: ControlFunction<Card> = 1;
const FREEZE = 2;

const PLAIN: typeof ADC = {
  ...ADC,
  otherSide: {
    control({ state: socket }, func) {
      if (func === FREEZE) socket.cancel("sample");
      return { ...socket.state };
    },
  },
};

/** It spoils the start of each empty buffer in the very cycle in which it gets it. */
export const OVERWRITING_CARD: typeof ADC = {
  ...PLAIN,
  write(socket, index, value) {
    ADC.write(socket, index, value);
    if (index === CONTROL) socket.after(1, "spoil");
  },
  timer(socket, name) {
    if (name === "spoil") return spoil(socket);
    ADC.timer?.(socket, name);
    socket.after(1, "spoil");
  },
};

function spoil(socket: Socket<Card>): void {
  const { ring, length, index, filled, control } = socket.state;
  if (!(control & RUN)) return;
  for (let nth = 0; nth < length; nth++) {
    const at = ring + DESCRIPTOR_SIZE * nth;
    const isEmpty = nth !== index || filled === 0;
    // It looks again in each cycle, but only while there is a descriptor still to get.
    if (!(socket.readMemory(at + FLAGS) & OWN)) socket.after(1, "spoil");
    else if (isEmpty) socket.writeMemory(bufferOf(socket, at) + 1, 0xff);
  }
}

/** Just before its first DONE is cleared, it fills and hands back one more descriptor. Then it takes no more samples. */
export const RACING_CARD: typeof ADC = {
  ...PLAIN,
  write(socket, index, value) {
    const card = socket.state;
    if (index === STATUS && card.status !== 0 && card.index === 1) {
      while (card.index === 1 && card.missed === 0) ADC.timer?.(socket, "sample");
      socket.cancel("sample");
    }
    ADC.write(socket, index, value);
  },
};

/** A card that counts in `rises` how often it raises its line. */
export function counting(rises: { count: number }): typeof ADC {
  return {
    ...PLAIN,
    timer(socket, name) {
      const before = socket.state.status;
      ADC.timer?.(socket, name);
      if (socket.state.status !== before) rises.count++;
    },
  };
}

export interface Input {
  dev: number;
  card: number;
  first: number;
}

export const plugCard = (place: typeof FIRST, chip = PLAIN): Call<number> => plug(chip, place);

export function* openInput({ openAdc }: typeof Solution, place = FIRST, chip = PLAIN): Call<Input> {
  const card = yield* plugCard(place, chip);
  return { card, first: place.first, dev: yield* openAdc(place.port, place.irq) };
}

export function* stateOfCard({ card }: Input): Call<Card> {
  return (yield* control(card, PEEK)) as Card;
}

/** The card takes no more samples. A reader that still waits is then in a deadlock, whose report gives the reason. */
export function freeze({ card }: Input): Call<number> {
  return control(card, FREEZE);
}

/** How many samples the card has taken, whether it could store them or not. */
export function* takenBy(input: Input): Call<number> {
  return (yield* stateOfCard(input)).phase - input.first;
}

export function* take({ dev }: Input, count: number): Call<number[]> {
  const samples = [];
  for (let done = 0; done < count; done++) samples.push(yield* getc(dev));
  return samples;
}

export const rising = (first: number, count: number): number[] =>
  Array.from({ length: count }, (_, index) => first + index);
