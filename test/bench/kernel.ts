import assert from "node:assert";
import * as effection from "effection";
import { buffers, channel, runSaga } from "redux-saga";
import { fork, put, take } from "redux-saga/effects";
import * as x from "xinuwin";
import { atLeast, atMost, compare, times } from "./measure.ts";

const TRIPS = 10_000;

/** Boots two processes that pass the turn to and fro, beside a crowd, and returns the way to make them do so. */
function pingPong(crowd = function* () {}) {
  let done = 0;
  function* main() {
    yield* crowd();
    const [ping, pong] = [yield* x.screate(0), yield* x.screate(0)];
    function* partner() {
      for (;;) {
        yield* x.wait(ping);
        done++;
        yield* x.signal(pong);
      }
    }
    yield* x.resume(yield* x.create(partner));
    for (;;) {
      yield* x.signal(ping);
      yield* x.wait(pong);
    }
  }
  const machine = x.boot(main, { cyclesPerTick: Infinity });
  // The crowd's sleepers are all in bed before the clock starts.
  while (done === 0) machine.settle(machine.cycle + 1000);
  return () => {
    done = 0;
    machine.settle(machine.cycle + 4 * TRIPS);
    assert.equal(done, TRIPS);
  };
}

function saga() {
  const [ping, pong] = [channel(buffers.expanding()), channel(buffers.expanding())];
  return runSaga({}, function* () {
    yield fork(function* () {
      for (let trip = 0; trip < TRIPS; trip++) {
        yield take(ping);
        yield put(pong, 1);
      }
    });
    for (let trip = 0; trip < TRIPS; trip++) {
      yield put(ping, 1);
      yield take(pong);
    }
  }).toPromise();
}

async function operations() {
  const [ping, pong] = [effection.createQueue(), effection.createQueue()];
  await effection.run(function* () {
    yield* effection.spawn(function* () {
      for (;;) {
        yield* ping.next();
        pong.add(1);
      }
    });
    for (let trip = 0; trip < TRIPS; trip++) {
      ping.add(1);
      yield* pong.next();
    }
  });
}

async function promises() {
  function semaphore() {
    const waiters = [];
    let count = 0;
    return {
      wait: () => (--count < 0 ? new Promise((resolve) => waiters.push(resolve)) : undefined),
      signal: () => count++ < 0 && waiters.shift()(),
    };
  }
  const [ping, pong] = [semaphore(), semaphore()];
  (async () => {
    for (let trip = 0; trip < TRIPS; trip++) {
      await ping.wait();
      pong.signal();
    }
  })();
  for (let trip = 0; trip < TRIPS; trip++) {
    ping.signal();
    await pong.wait();
  }
}

/** About the least that `yield*` can cost: no checks, priorities, clock, interrupts or trace. */
function sketch() {
  class Call {
    constructor(action) {
      this.action = action;
      this.isMade = false;
    }
    [Symbol.iterator]() {
      return this;
    }
    next() {
      const done = this.isMade;
      this.isMade = true;
      return { done, value: this };
    }
  }
  const [ping, pong] = [0, 1].map(() => ({ count: 0, waiters: [] }));
  const wait = (sem) =>
    new Call(() => {
      if (--sem.count >= 0) return;
      sem.waiters.push(current);
      current = ready.shift();
    });
  const signal = (sem) =>
    new Call(() => {
      if (sem.count++ >= 0) return;
      ready.push(sem.waiters.shift(), current);
      current = ready.shift();
    });
  function* forever(first, from, second, to) {
    for (;;) {
      yield* first(from);
      yield* second(to);
    }
  }
  const ready = [forever(signal, ping, wait, pong)];
  let current = forever(wait, ping, signal, pong);
  return () => {
    for (let calls = 0; calls < 4 * TRIPS; calls++) current.next().value.action();
  };
}

export async function semaphores() {
  const [ours, ...peers] = (await times(pingPong(), saga, operations, promises, sketch())).map(
    (ms) => TRIPS / ms / 1000,
  );
  for (const [index, peer] of ["redux-saga", "effection", "bare promises", "bare generators"].entries())
    compare("Semaphore round trips", "million/s", ours, peer, peers[index], index === 0 && atLeast(1));
}

/** The ready are spread over all the lower priorities, and each sleeper is due at a tick of its own. */
const CROWDS = {
  ready: (count) =>
    function* () {
      for (let n = 0; n < count; n++) yield* x.ready(yield* x.create(x.getpid, 1 + (n % 19)));
    },
  asleep: (count) =>
    function* () {
      for (let n = 0; n < count; n++) yield* x.resume(yield* x.create(() => x.sleept(1 + n), 30));
    },
};

/** Equals that all give way in turn, so that each switch goes to another process. */
function roundRobin(count) {
  function* spinner() {
    for (;;) yield* x.sleep(0);
  }
  const machine = x.boot(
    function* () {
      for (let n = 0; n < count; n++) yield* x.ready(yield* x.create(spinner));
    },
    { cyclesPerTick: Infinity },
  );
  machine.settle(4 * count + 100);
  return () => machine.settle(machine.cycle + 2 * TRIPS);
}

export async function queues() {
  const perSwitch = (ms) => (1e6 * ms) / (2 * TRIPS);
  for (const [state, crowd] of Object.entries(CROWDS)) {
    const [many, few] = (await times(pingPong(crowd(10_000)), pingPong(crowd(10)))).map(perSwitch);
    compare(`A switch in those trips, with 10,000 processes ${state}`, "ns", many, "with 10", few, atMost(2));
  }
  const [many, few] = (await times(roundRobin(10_000), roundRobin(10))).map(perSwitch);
  compare("A switch, with 10,000 processes that all take turns", "ns", many, "with 10", few, atMost(2));
}
