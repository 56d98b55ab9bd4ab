import { type Call, type Driver, getpid, install, kprintf, settimer, sleept, uninstall, uptime } from "xinuwin";

interface Background {
  routine: () => Call<unknown>;
  // Add what else you need.
}

const driver: Driver<Background> = {
  name: "background",
  init: ({ dev }) => settimer(dev, 1),

  *timer({ state }) {
    yield* state.routine();
  },
};

/** Has `routine` called on every tick, and returns the device. */
export function startBackground(routine: () => Call<unknown>): Call<number> {
  return install(driver, { routine });
}

export default function* main(): Call {
  let runs = 0;
  function* slow(): Call {
    const start = yield* uptime();
    if (++runs > 3) return;
    for (let call = 0; call < 35_000; call++) yield* getpid();
    yield* kprintf("run %d lasted from tick %d to tick %d\n", runs, start, yield* uptime());
  }
  const dev = yield* startBackground(slow);
  yield* sleept(20);
  yield* uninstall(dev);
}
