// A background driver: a routine that the clock interrupt calls with its data, so that no program has to.

import { type Call, type Driver, disable, enable, install, settimer, uninstall } from "../../kernel/calls.ts";

interface Background {
  run(): Call<unknown>;
  /** The guard. */
  isRunning: boolean;
  calls: number;
  /** Ticks that came while the routine was still running. */
  skipped: number;
}

const backgroundDriver: Driver<Background> = {
  name: "background",
  init: ({ dev }) => settimer(dev, 1),
  close: ({ dev }) => uninstall(dev),

  // The routine may outlast a tick, and the machine cannot do without interrupts for so long. But
  // once they are enabled, the next tick brings us back here with the routine half done.
  *timer({ state }): Call {
    if (state.isRunning) {
      state.skipped++;
      return;
    }
    state.isRunning = true;
    state.calls++;
    yield* enable();
    try {
      yield* state.run();
    } finally {
      yield* disable();
      state.isRunning = false;
    }
  },

  inspect: ({ state: { isRunning, calls, skipped } }) => [
    { kind: "values", values: { running: isRunning, calls, skipped } },
  ],
};

/**
 * Calls `routine(data)` on every tick, and never while it is still running. Like any interrupt
 * handler it must not block. Returns a device; closing that removes the routine.
 */
export function background<Data>(routine: (data: Data) => Call<unknown>, data: Data): Call<number> {
  return install(backgroundDriver, { run: () => routine(data), isRunning: false, calls: 0, skipped: 0 });
}
