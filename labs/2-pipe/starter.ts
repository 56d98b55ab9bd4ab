import { type Call, close, create, type Driver, install, printf, Ring, read, resume, write } from "xinuwin";

interface Pipe {
  ring: Ring;
  // Add what else you need.
}

const pipe: Driver<Pipe> = {
  name: "pipe",

  putc({ state }, ch) {
    // This throws when the ring is full. Make it a generator, and wait.
    state.ring.push(ch);
  },

  getc({ state }) {
    return state.ring.shift();
  },
};

/** Makes a pipe that holds `size` characters, and returns its device. */
export function openPipe(size: number): Call<number> {
  return install(pipe, { ring: new Ring(size) });
}

export default function* main(): Call {
  const dev = yield* openPipe(4);
  function* writer(): Call {
    yield* write(dev, "all of this, and no more");
    yield* close(dev);
  }
  yield* resume(yield* create(writer));
  yield* printf("%s\n", yield* read(dev, 100));
}
