// A pipe: a ring between two semaphores. A writer waits for room, and a reader for characters.

import {
  type Call,
  claim,
  close,
  create,
  type Driver,
  fail,
  install,
  printf,
  Ring,
  read,
  resume,
  screate,
  sdelete,
  signal,
  uninstall,
  write,
} from "xinuwin";

export interface Pipe {
  ring: Ring;
  /** Counts the free places, and the characters. */
  room: number;
  filled: number;
  isClosed: boolean;
}

const pipeDriver: Driver<Pipe> = {
  name: "pipe",

  *init({ name, state: pipe }) {
    pipe.room = yield* screate(pipe.ring.size, `${name}.room`);
    pipe.filled = yield* screate(0, `${name}.filled`);
  },

  *putc({ state: pipe }, ch) {
    // `claim` is a `wait` that gives the place back if this process is killed before it can use it.
    yield* claim(pipe.room);
    // Deleting the semaphore also ends the wait.
    if (pipe.isClosed) return yield* fail("the pipe was closed");
    pipe.ring.push(ch);
    return yield* signal(pipe.filled);
  },

  *getc({ state: pipe }) {
    yield* claim(pipe.filled);
    if (pipe.isClosed) return yield* fail("the pipe was closed");
    const ch = pipe.ring.shift();
    yield* signal(pipe.room);
    return ch;
  },

  *close({ dev, state: pipe }) {
    pipe.isClosed = true;
    yield* uninstall(dev);
    try {
      yield* sdelete(pipe.room);
    } finally {
      // sdelete reschedules, and whoever runs then may kill this process.
      yield* sdelete(pipe.filled);
    }
  },
};

export function openPipe(size: number): Call<number> {
  return install(pipeDriver, { ring: new Ring(size), room: 0, filled: 0, isClosed: false });
}

export default function* main(): Call {
  const message = "longer than the pipe is";
  const pipe = yield* openPipe(4);
  function* writer(): Call {
    yield* write(pipe, message);
  }
  yield* resume(yield* create(writer));
  yield* printf("came through: %s\n", yield* read(pipe, message.length));
  yield* close(pipe);
}
