import { fail, install, Ring, screate, sdelete, signal, wait } from "xinuwin";

const pipe = {
  name: "pipe",
  *init({ state }) {
    state.room = yield* screate(state.ring.size, "room");
    state.filled = yield* screate(0, "filled");
  },
  *putc({ state }, ch) {
    yield* wait(state.room);
    if (state.isClosed) return yield* fail("closed");
    state.ring.push(ch);
    yield* signal(state.filled);
  },
  *getc({ state }) {
    yield* wait(state.filled);
    if (state.ring.length === 0) return yield* fail("end of file");
    const ch = state.ring.shift();
    yield* signal(state.room);
    return ch;
  },
  *close({ state }) {
    state.isClosed = true;
    yield* sdelete(state.room);
    yield* sdelete(state.filled);
  },
};

export const openPipe = (size) => install(pipe, { ring: new Ring(size), isClosed: false });
