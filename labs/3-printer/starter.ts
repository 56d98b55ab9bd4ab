import { type Call, CONSOLE, control, type Driver, install, putc, Ring, sleep, write } from "xinuwin";

export const HOLD = 1;
export const RELEASE = 2;
export const SERVER_PRIORITY = 20;

interface Printer {
  below: number;
  ring: Ring;
  // Add what else you need.
}

const printer: Driver<Printer> = {
  name: "printer",

  *putc({ state }, ch) {
    // The writer waits for the slow device. Queue the character instead.
    return yield* putc(state.below, ch);
  },
};

export function openPrinter(below: number): Call<number> {
  return install(printer, { below, ring: new Ring(8) });
}

export default function* main(): Call {
  const dev = yield* openPrinter(CONSOLE);
  yield* write(dev, "This comes at once, ");
  yield* sleep(0.1);
  yield* control(dev, HOLD);
  yield* write(dev, "this not");
  yield* sleep(2);
  yield* control(dev, RELEASE);
  yield* sleep(0.1);
}
