// The loop that BBL was written for: read an instrument, compute, display.

import { type Call, CONSOLE, fprintf, random, sleep } from "xinuwin";
import { caption, openDisplay } from "./display.ts";

/** A glass electrode gives 0 mV at pH 7, and this much less for each unit above, at 25 °C. */
const MILLIVOLTS_PER_PH = 59.16;
const STEPS = 120;

/** There is no instrument. This makes up a titration curve, with a little noise. */
function* readElectrode(step: number): Call<number> {
  const pH = 6.2 + 3.6 * Math.tanh((step - STEPS / 2) / 18);
  return (7 - pH) * MILLIVOLTS_PER_PH + 2 * (yield* random()) - 1;
}

export function* meter(): Call {
  const big = yield* openDisplay(CONSOLE, "pH meter", "+grn/blk", "fill");
  for (let step = 0; ; step = (step + 1) % STEPS) {
    const millivolts = yield* readElectrode(step);
    const pH = 7 - millivolts / MILLIVOLTS_PER_PH;
    yield* fprintf(big, "\f%4.2f", pH);
    yield* caption(CONSOLE, `simulated titration: ${millivolts.toFixed(0).padStart(4)} mV`);
    yield* sleep(0.5);
  }
}
