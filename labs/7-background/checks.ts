import { type Call, disable, getpid, invariant, type Lab, restore, sleept, uninstall } from "xinuwin";
import { expect } from "../expect.ts";
import type * as Solution from "./starter.ts";

export default {
  title: "a background driver that must not be re-entered",
  checks: {
    "the routine runs on every tick, with interrupts enabled": {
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
      schedules: 2000,
      *run({ startBackground }) {
        let [depth, deepest, runs] = [0, 0, 0];
        yield* invariant("the routine is not re-entered", () => deepest <= 1);
        const dev = yield* startBackground(function* () {
          deepest = Math.max(deepest, ++depth);
          yield* getpid();
          yield* getpid();
          depth--;
          runs++;
        });
        for (let ticks = 0; ticks < 100 && runs < 2; ticks++) yield* sleept(1);
        yield* uninstall(dev);
        expect("whether it went on being called", runs >= 2, true);
      },
    },
    "it is called again after it has thrown": {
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
  },
} satisfies Lab<typeof Solution>;
