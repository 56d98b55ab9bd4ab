// Says what kept a state from being hashed.

import type { Simulator } from "../machine.ts";
import type { SharedMemory, Variable } from "./memory.ts";
import { modelOf } from "./states/drivers/models.ts";
import { Hash } from "./states/hash.ts";
import { at } from "./words.ts";

/** The text completes the words "The explorer cannot see". There is none if nothing is found to blame. */
export function whatIsUnseen(
  { kernel: { devtab }, locate }: Simulator,
  memory: SharedMemory,
  variables: Variable[],
): string | undefined {
  // A function leads to all the variables that it uses, so it is seldom to blame itself.
  const opaque = variables.find(({ value }) => typeof value === "object" && !canHash(memory, value));
  if (opaque) {
    const place = at(opaque.site && locate(opaque.site.stack));
    return `all of ${opaque.name}${place}. It is too large, or holds something such as a WeakMap, a promise or an iterator`;
  }

  const isOurs = (driver: object): boolean => ![driver, ...Object.values(driver)].some((each) => memory.owns(each));
  const device = [...devtab.values()].find((each) => each.dev >= devtab.fixed && isOurs(each.driver) && !modelOf(each));
  return device && `inside the device ${device.name}`;
}

function canHash(memory: SharedMemory, value: unknown): boolean {
  try {
    memory.newHasher(new Hash()).add(value);
    return true;
  } catch {
    return false;
  }
}
