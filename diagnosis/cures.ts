// Advice on a call that could never be right, chosen by the code of its refusal.

import { isCall, type Trap } from "../kernel/call.ts";
import { paramsOf } from "../kernel/effects.ts";
import type { Refusal } from "../kernel/reasons.ts";

/** Gives no advice if the refusal's own text is enough. */
export function cureOf(call: Trap, { code, entry }: Refusal): string | undefined {
  const { name, args } = call;
  const params = paramsOf(call);
  const usage = `${name}(${params.join(", ")})`;
  if (params[0] === "body" && isCall(args[0])) return `Pass the function itself, and do not call it: ${usage}`;
  if (args.some(isCall)) return "That is a generator, not its result: put yield* before the call that made it";
  switch (code) {
    case "no entry":
    case "no handler": {
      const pair = [
        ["getc", "read"],
        ["putc", "write"],
      ].find((each) => each.includes(entry ?? ""));
      return `Give its driver ${pair?.join(" or ") ?? "that entry"}, or use another device`;
    }
    case "too few arguments":
      return "Give one for each %, or write %% for a per cent sign";
    case "no semaphore":
      return "Use the number that screate returns";
    case "no process":
      return "Use the number that create or getpid returns";
    case "no job":
      return "Use the number that startjob returns";
    case "no device": {
      const isLeftOut = params[0] === "dev" && typeof args[0] === "string" && params.length > 1;
      return isLeftOut ? `The device comes first: ${usage}` : "Use the number that open or install returns";
    }
    case "bad argument":
      return `The call is ${usage}`;
    case "rejected by driver":
      // It is easy to leave out the function, or to give it in the wrong place.
      return name === "control" ? `The call is ${usage}` : undefined;
    default:
      return undefined;
  }
}
