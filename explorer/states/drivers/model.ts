// What the explorer must know of one of our drivers, in order to hash it as it is.
//
// A field that is missing from a model could make the search take two different states for one, and so miss a failure.
// A test therefore changes each field in turn, and fails unless the hash changes too or left-out.ts lists the field.

import type { Entry } from "../../../kernel/devtab.ts";
import type { Ring } from "../../../kernel/ring.ts";

export interface DriverModel<State> {
  /** All of a device's state that can make a difference. `seesScreen` is true unless "ignores the screen" holds. */
  state(state: State, seesScreen: boolean): unknown[];
  /** An entry that is not listed here may copy all of the state. */
  copies?: Partial<Record<Entry, Copies<State>>>;
}

/**
 * The part of a device's state that an entry may copy into a local variable, or branch on, and remember over a kernel
 * call. What shows in the kernel calls that the entry makes need not be listed.
 */
export type Copies<State> = (state: State, args: readonly unknown[]) => unknown[];

export const nothing = (): unknown[] => [];

/** Where in its slots a ring keeps its items makes no difference. */
export const itemsOf = (ring: Ring<unknown>): unknown[] => [ring.size, ring.length, ...ring.toArray()];

export const oldestOf = (ring: Ring<unknown>): unknown[] => [ring.length > 0 && ring.peek()];
