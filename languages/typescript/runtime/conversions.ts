// An operator that needs a number or a string converts an object, as in `"log: " + log`. That reads the object,
// or calls one of its methods, and so it has the same marks as a call that is written out.

import type { Call } from "../../../kernel/call.ts";
import { isObject } from "./builtins.ts";
import type { Memory } from "./memory.ts";
import type { Site } from "./site.ts";
import { readWhole } from "./wholes.ts";

/** Which kind of value the operator prefers. */
export type Hint = "default" | "number" | "string";

export function* primitive(memory: Memory, site: Site, object: object, hint: Hint): Call<unknown> {
  const names = hint === "string" ? ["toString", "valueOf"] : ["valueOf", "toString"];
  for (const key of [Symbol.toPrimitive, ...names]) {
    const method = key in object ? yield* memory.get(site, object, key) : undefined;
    if (typeof method !== "function" || method === Object.prototype.valueOf) continue;
    const args = key === Symbol.toPrimitive ? [hint] : [];
    const result = yield* memory.isOwn(method)
      ? memory.call(site, method, object, args)
      : readWhole(memory, site, object, () => Reflect.apply(method, object, args));
    if (!isObject(result)) return result;
    if (key === Symbol.toPrimitive) break;
  }
  throw new TypeError("Cannot convert object to primitive value");
}

/** An access whose key is an object, as in `table[list]`. */
export function* withKey(
  memory: Memory,
  site: Site,
  object: object,
  access: (key: PropertyKey) => Call<unknown>,
): Call<unknown> {
  const activation = memory.enter();
  return yield* access(activation.got(yield* primitive(memory, site, object, "string")) as PropertyKey);
}
