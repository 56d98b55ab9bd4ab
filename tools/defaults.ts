// What the hosts must agree on, and the page must know without loading the tools.

export const MAX_SOURCE_MB = 16;
export const SEARCH_SECONDS = 5;

/** A call takes a microsecond, so to see each one, time itself must be left behind. */
export const SPEEDS = [
  { name: "running", time: 1 },
  { name: "1/10 speed", time: 0.1 },
  { name: "20 calls/s", calls: 20 },
  { name: "3 calls/s", calls: 3 },
];
