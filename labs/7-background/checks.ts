import {
  type Call,
  disable,
  getpid,
  install,
  invariant,
  type Lab,
  restore,
  settimer,
  sleept,
  uninstall,
} from "xinuwin";
import { expect } from "../expect.ts";
import type * as Solution from "./starter.ts";

/** The timers' handlers run at the first call after the sleep. */
function* nextTick(): Call {
  yield* sleept(1);
  yield* getpid();
}

export default {
  title: "a background driver that must not be re-entered",
  checks: {
    "the routine runs on every tick, with interrupts enabled": {
      hints: ["A handler starts with interrupts disabled.", "Call yield* enable() before the routine."],
      *run({ startBackground }) {
        const states: string[] = [];
        const dev = yield* startBackground(function* () {
          const ps = yield* disable();
          states.push(ps ? "enabled" : "disabled");
          yield* restore(ps);
        });
        yield* sleept(3);
        yield* uninstall(dev);
        expect("the state of interrupts in each run", states, ["enabled", "enabled", "enabled"]);
      },
    },
    "it is never entered twice, wherever a tick falls": {
      hints: [
        "Once interrupts are enabled, your handler can be called again at any kernel call, before the first has ended.",
        "Keep a flag in the state. If it is set, return at once and leave it as it is.",
        "Test and set the flag before enable(), and clear it only after the routine.",
      ],
      schedules: 2000,
      *run({ startBackground }) {
        let [depth, deepest, runs] = [0, 0, 0];
        yield* invariant("the routine is not re-entered", () => deepest <= 1);
        const dev = yield* startBackground(function* () {
          deepest = Math.max(deepest, ++depth);
          yield* getpid();
          yield* getpid();
          depth--;
          // A count that went on growing would make every state a new one.
          runs = Math.min(runs + 1, 2);
        });
        for (let ticks = 0; ticks < 100 && runs < 2; ticks++) yield* sleept(1);
        yield* uninstall(dev);
        expect("whether it went on being called", runs >= 2, true);
      },
    },
    "it is called again after it has thrown": {
      hints: [
        "After an exception, the code that follows the call of the routine is skipped.",
        "Put the routine alone in a try, with a catch that does nothing, and clear the guard after that.",
      ],
      *run({ startBackground }) {
        let runs = 0;
        const dev = yield* startBackground(function* () {
          yield* getpid();
          if (++runs === 1) throw new Error("the routine failed, and the handler did not catch it");
        });
        yield* sleept(3);
        yield* uninstall(dev);
        expect("the number of runs in three ticks", runs, 3);
      },
    },
    "one device's guard does not stop another's routine": {
      hints: ["Where does your guard live?", "A variable of the module is shared by all devices. Put it in the state."],
      *run({ startBackground }) {
        const runs = [0, 0];
        const devices: number[] = [];
        // One tick raises both timers, so the second is taken while the first handler is still at work.
        for (const index of runs.keys()) {
          devices.push(
            yield* startBackground(function* (): Call {
              runs[index] = (runs[index] ?? 0) + 1;
              yield* getpid();
            }),
          );
        }
        yield* sleept(2);
        for (const dev of devices) yield* uninstall(dev);
        expect("the number of runs of each in two ticks", runs, [2, 2]);
      },
    },
    "a tick that is skipped is not made up for, and the next one counts": {
      hints: [
        "If skipped ticks were saved for later, a slow routine would never let a process run.",
        "Remember nothing of a tick that finds the guard set: just return.",
      ],
      schedules: 2000,
      *run({ startBackground }) {
        let [hasTicked, isExtra, hasRun] = [true, false, false];
        // This is installed first, so it hears of each tick before the student's device does.
        const witness = yield* install({
          name: "witness",
          init: ({ dev }) => settimer(dev, 1),
          timer() {
            hasTicked = true;
          },
        });
        yield* invariant("the routine is called only for a tick that came after its last run", () => !isExtra);
        const dev = yield* startBackground(function* () {
          isExtra ||= !hasTicked;
          yield* getpid();
          [hasTicked, hasRun] = [false, true];
        });
        for (let ticks = 0; ticks < 2; ticks++) {
          hasRun = false;
          yield* nextTick();
          expect("whether a tick that came while it was idle has called it", hasRun, true);
        }
        for (const each of [dev, witness]) yield* uninstall(each);
      },
    },
    "a routine that always throws is still guarded, and still has interrupts enabled": {
      hints: [
        "After an exception, the code that follows the call of the routine is skipped.",
        "Put the routine alone in a try, with a catch that does nothing, and clear the guard after that.",
      ],
      schedules: 2000,
      *run({ startBackground }) {
        let [isInside, isReentered, isShutOut, hasRun] = [false, false, false, false];
        yield* invariant("the routine is not re-entered", () => !isReentered);
        const dev = yield* startBackground(function* () {
          [isReentered, isInside] = [isReentered || isInside, true];
          const ps = yield* disable();
          yield* restore(ps);
          [isShutOut, isInside, hasRun] = [isShutOut || !ps, false, true];
          throw new Error("the routine failed, and the handler did not catch it");
        });
        for (let ticks = 0; ticks < 3; ticks++) {
          hasRun = false;
          yield* nextTick();
          expect("whether it was called again, and with interrupts disabled", [hasRun, isShutOut], [true, false]);
        }
        yield* uninstall(dev);
      },
    },
    "whatever is thrown is caught, even before the routine's first call": {
      hints: [
        "A routine need not be a generator: it may be a function that returns a call, and that can throw too.",
        "Have all of yield* state.routine() inside the try, and do not look at what was caught.",
      ],
      *run({ startBackground }) {
        const thrown = [new Error("the routine failed, and the handler did not catch it"), "a mere string", undefined];
        const dev = yield* startBackground(() => {
          throw thrown.shift();
        });
        for (let ticks = 0; ticks < 3; ticks++) yield* nextTick();
        yield* uninstall(dev);
        expect("the number of runs in three ticks", 3 - thrown.length, 3);
      },
    },
    "two devices that have the same routine still have a guard each": {
      hints: ["The guard belongs to the device.", "Keep it in the state, and not on the routine."],
      *run({ startBackground }) {
        let runs = 0;
        function* routine(): Call {
          runs++;
          yield* getpid();
        }
        const devices = [yield* startBackground(routine), yield* startBackground(routine)];
        yield* nextTick();
        for (const dev of devices) yield* uninstall(dev);
        expect("the number of runs in one tick", runs, 2);
      },
    },
  },
} satisfies Lab<typeof Solution>;
