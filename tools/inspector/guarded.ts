// Asking a chip or a driver about itself. It may be a student's code, which throws or never returns.

import type { Host } from "../host.ts";

const PATIENCE_MS = 250;

/** What `look` gives, or else what went wrong, in words that follow the name of the thing that was asked. */
export function guarded<Facts extends object>(host: Host, look: () => Facts): Facts | string {
  let facts: Facts | undefined;
  try {
    host.endsInTime(() => {
      facts = look();
    }, PATIENCE_MS);
  } catch (error) {
    return `failed: ${error}`;
  }
  return facts ?? "takes too long.";
}
