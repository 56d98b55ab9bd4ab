import { type Call, CONSOLE, control, type Driver, getc, install, putc, SYSERR, TCMODER, write } from "xinuwin";

const [BS, LF, CR, DEL] = [0x08, 0x0a, 0x0d, 0x7f];

interface Cooked {
  below: number;
  /** The line that is being typed, and what is left of the last one that was finished. */
  line: number[];
  finished: number[];
  // Add what else you need.
}

function* draw(state: Cooked, ch: number): Call {
  yield* putc(state.below, ch);
}

function* edit(state: Cooked, ch: number): Call {
  if (ch === BS || ch === DEL) {
    state.line.pop();
    yield* write(state.below, "\b \b");
  } else {
    state.line.push(ch);
    yield* draw(state, ch);
  }
}

const cooked: Driver<Cooked> = {
  name: "cooked",
  putc: ({ state }, ch) => draw(state, ch),
  *getc({ state }) {
    while (state.finished.length === 0) {
      const ch = yield* getc(state.below);
      if (ch === SYSERR) return SYSERR;
      yield* edit(state, ch === CR ? LF : ch);
      if (state.line.at(-1) === LF) state.finished = state.line.splice(0);
    }
    return state.finished.shift();
  },
};

export function openCooked(below: number): Call<number> {
  return install(cooked, { below, line: [], finished: [] });
}

export default function* main(): Call {
  yield* control(CONSOLE, TCMODER);
  const dev = yield* openCooked(CONSOLE);
  for (let lines = 0; lines < 5; lines++) {
    yield* write(dev, "say> ");
    while ((yield* getc(dev)) !== LF);
  }
}
