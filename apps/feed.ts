// The device by which the host's data reaches a program of ours.

import { type Call, CPM, type Driver, install } from "xinuwin";

/** The first device after those that every machine has. */
export const FEED = CPM + 1;

const feedDriver: Driver<(data: never) => Call<unknown>> = {
  name: "feed",
  *input({ state: handle }, data) {
    yield* handle(data as never);
  },
};

/** `handle` is the input interrupt handler. This must be the first device that the program installs. */
export function installFeed<Data>(handle: (data: Data) => Call<unknown>): Call<number> {
  return install(feedDriver, handle);
}
