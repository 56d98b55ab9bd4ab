// The null device: it swallows all that is written, and has nothing to read.

import { type Call, type Driver, fail, install, OK, printf, read, write } from "xinuwin";

// An entry that makes no kernel call may be a plain function.
export const nullDriver: Driver = {
  name: "null",
  write: () => OK,
  read: () => "",
  getc: () => fail("the null device has nothing to read"),
};

export default function* main(): Call {
  const dev = yield* install(nullDriver);
  yield* printf("write returned %d\n", yield* write(dev, "into the void"));
  yield* printf('read returned "%s"\n', yield* read(dev, 10));
}
