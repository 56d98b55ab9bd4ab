import { getc, install, SYSERR, write } from "xinuwin";

function* draw(state, ch) {
  const text = ch === 9 ? " ".repeat(8 - (state.column % 8)) : String.fromCodePoint(ch);
  state.column = ch === 10 ? 0 : state.column + text.length;
  yield* write(state.below, text);
}

function* erase(state) {
  if (state.line.pop() === undefined) return;
  const start = state.starts.pop();
  yield* write(state.below, "\b \b".repeat(state.column - start));
  state.column = start;
}

function* edit(state, ch) {
  if (ch === 8 || ch === 0x7f) return yield* erase(state);
  if (ch === 0x15) {
    while (state.line.length > 0) yield* erase(state);
    return;
  }
  state.line.push(ch);
  state.starts.push(state.column);
  for (const shown of ch < 32 && ch !== 9 && ch !== 10 ? [94, ch + 64] : [ch]) yield* draw(state, shown);
}

const cooked = {
  name: "cooked",
  putc: ({ state }, ch) => draw(state, ch),
  *getc({ state }) {
    while (state.finished.length === 0) {
      const ch = yield* getc(state.below);
      if (ch === SYSERR) return SYSERR;
      yield* edit(state, ch === 13 ? 10 : ch);
      if (state.line.at(-1) === 10) state.finished = state.line.splice(0);
    }
    return state.finished.shift();
  },
};

export const openCooked = (below) => install(cooked, { below, line: [], starts: [], finished: [], column: 0 });
