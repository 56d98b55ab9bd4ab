import assert from "node:assert";
import figlet from "figlet";
import * as x from "xinuwin";
import { atLeast, compare, times } from "./measure.ts";

const READINGS = Array.from({ length: 200 }, (_, n) => (1000 + 37.00731 * n).toFixed(5));

/** Ours goes all the way: through the device switch and the window driver, into the window's cells. */
export async function bbl() {
  const machine = x.boot(
    function* () {
      const big = yield* x.open(x.BBL, x.CONSOLE);
      for (;;) {
        for (const reading of READINGS) assert.equal(yield* x.write(big, `\f${reading}`), x.OK);
        yield* x.sleept(1);
      }
    },
    { cyclesPerTick: Infinity },
  );
  const results = await times(
    () => machine.tick(),
    () => READINGS.map((reading) => figlet.textSync(reading)),
  );
  assert.deepEqual(machine.faults, []);
  assert.match(machine.screen.lines()[0], /█/);
  const [ours, theirs] = results.map((ms) => READINGS.length / ms);
  compare("Ten-character readings through BBL", "thousand/s", ours, "figlet", theirs, atLeast(1));
}
