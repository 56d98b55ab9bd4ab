// Five philosophers, five forks, and one BBL device on which each philosopher has a column.

import {
  BBLINFO,
  type Call,
  CONSOLE,
  control,
  create,
  fprintf,
  random,
  resume,
  SYSERR,
  screate,
  signal,
  sleept,
  TCNOECHO,
  TCSIZE,
  wait,
} from "xinuwin";
import { caption, openDisplay } from "./display.ts";

const SEATS = 5;
const FACES = { thinks: "?", waits: "!", eats: "♥" };

export function* philosophers(): Call {
  const big = yield* openDisplay(CONSOLE, "dining philosophers", "+cyn/blu", SEATS, 3);
  yield* control(CONSOLE, TCNOECHO);
  const forks: number[] = [];
  const states: string[] = Array(SEATS).fill("");
  const meals: number[] = Array(SEATS).fill(0);
  for (let seat = 0; seat < SEATS; seat++) forks.push(yield* screate(1, `fork${seat}`));

  function* show(seat: number, state: keyof typeof FACES): Call {
    states[seat] = state;
    yield* fprintf(big, "\t%d%s", seat, FACES[state]);
    const [info, size] = [yield* control(big, BBLINFO), yield* control(CONSOLE, TCSIZE)];
    if (info === SYSERR || size === SYSERR) return;
    const width = info.scale > 0 && size.cols >= 8 * SEATS ? 8 * info.scale : Math.floor(size.cols / SEATS);
    const row = (cells: string[]): string =>
      cells.map((cell) => cell.padStart((width + cell.length) >> 1).padEnd(width)).join("");
    yield* caption(
      CONSOLE,
      row(states),
      row(meals.map((count) => `ate ${count}`)),
      "each takes the lower-numbered fork first",
    );
  }

  function* philosopher(seat: number): Call {
    // If all took the left fork first, all might hold one and wait for ever for the other.
    const pair = forks.filter((_, fork) => fork === seat || fork === (seat + 1) % SEATS);
    for (let eaten = 1; ; eaten++) {
      yield* show(seat, "thinks");
      yield* sleept(50 + (yield* random(200)));
      yield* show(seat, "waits");
      for (const fork of pair) yield* wait(fork);
      yield* show(seat, "eats");
      yield* sleept(100 + (yield* random(150)));
      meals[seat] = eaten;
      for (const fork of pair) yield* signal(fork);
    }
  }

  for (let seat = 0; seat < SEATS; seat++) yield* resume(yield* create(philosopher, 20, `philosopher${seat}`, seat));
}
