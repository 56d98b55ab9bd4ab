import * as x from "xinuwin";

const driver = {
  name: "background",
  init: ({ dev }) => x.settimer(dev, 1),
  *timer({ state }) {
    if (state.isRunning) return;
    state.isRunning = true;
    yield* x.enable();
    try {
      yield* state.routine();
    } catch {
      // The next tick tries again.
    }
    yield* x.disable();
    state.isRunning = false;
  },
};

export const startBackground = (routine) => x.install(driver, { routine, isRunning: false });
