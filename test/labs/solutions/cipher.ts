import { type Driver, fail, getc, putc } from "xinuwin";

export const TURNED = 1;

function turn(state, ch) {
  const base = [65, 97].find((first) => ch >= first && ch < first + 26);
  if (base === undefined) return ch;
  state.turned++;
  return base + ((ch - base + 13) % 26);
}

export const cipher: Driver<{ below: number; turned: number }> = {
  name: "cipher",
  *putc({ state }, ch) {
    return yield* putc(state.below, turn(state, ch));
  },
  *getc({ state }) {
    return turn(state, yield* getc(state.below));
  },
  control: ({ state }, func) => (func === TURNED ? state.turned : fail("no such function")),
};
