import * as x from "xinuwin";

export const HOLD = 1;
export const RELEASE = 2;

function* server(state) {
  for (;;) {
    if (state.isHeld || state.ring.length === 0) yield* x.receive();
    else {
      yield* x.putc(state.below, state.ring.shift());
      yield* x.signal(state.room);
    }
  }
}

const printer = {
  name: "printer",
  *init({ state }) {
    state.room = yield* x.screate(8, "room");
    state.server = yield* x.create(server, 20, "server", state);
    yield* x.ready(state.server);
  },
  *putc({ state }, ch) {
    yield* x.wait(state.room);
    state.ring.push(ch);
    yield* x.sendn(state.server, 0);
  },
  *control({ state }, func) {
    state.isHeld = func === HOLD;
    yield* x.sendn(state.server, 1);
  },
};

export const openPrinter = (below) => x.install(printer, { below, ring: new x.Ring(8), isHeld: false });
