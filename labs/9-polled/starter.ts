import {
  type Call,
  type Driver,
  fail,
  inb,
  install,
  outb,
  plug,
  printf,
  read,
  type Status,
  UART,
  write,
} from "xinuwin";

/** `control(dev, SETSPEED, baud)` */
export const SETSPEED = 1;

// Registers, as offsets from the first port. Name the others that you need, and their bits.
const DATA = 0;

interface Polled {
  port: number;
  // Add what else you need.
}

const polled: Driver<Polled> = {
  name: "polled",

  // Neither of these asks whether the chip is ready.
  *putc({ state }, ch): Call<Status> {
    return yield* outb(state.port + DATA, ch);
  },

  *getc({ state }): Call<number> {
    return yield* inb(state.port + DATA);
  },

  control: () => fail("SETSPEED is still to be written"),
};

/** Sets up the UART at `port`, and returns its driver's device. */
export function* openPolled(port: number, baud: number): Call<number> {
  if (baud <= 0) return yield* fail("the chip cannot make that speed");
  // The chip is still as it was left.
  return yield* install(polled, { port });
}

export default function* main(): Call {
  const far = yield* plug(UART, { port: 0x3f8, far: { baud: 19_200 } });
  const dev = yield* openPolled(0x3f8, 19_200);
  yield* write(dev, "ping");
  yield* printf("the far end got %s\n", JSON.stringify(yield* read(far, 4)));
  yield* write(far, "pong");
  yield* printf("the driver got %s\n", JSON.stringify(yield* read(dev, 4)));
}
