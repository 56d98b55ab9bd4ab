import { type Call, CONSOLE, type Driver, install, putc, write } from "xinuwin";

/** The one function of `control`. */
export const TURNED = 1;

export interface Cipher {
  below: number;
  turned: number;
}

export const cipher: Driver<Cipher> = {
  name: "cipher",

  *putc({ state }, ch) {
    // Turn the letters, and count them.
    return yield* putc(state.below, ch);
  },

  // Add getc and control.
};

export default function* main(): Call {
  const dev = yield* install(cipher, { below: CONSOLE, turned: 0 });
  yield* write(dev, "Uryyb, qevire!\n");
}
