// Why a search did not finish, and what to make smaller.

import type { Search, SearchOptions } from "./search.ts";
import { counted } from "./words.ts";

/** What the user has asked for. */
export interface Question extends SearchOptions {
  seconds: number;
  schedules: number;
  /** An option as this user gives it, such as `--seed`. */
  nameOf(option: string): string;
}

export function reasonsOf(search: Search, { bound, nameOf }: Question): string[] {
  const { cut, steps } = search;
  if (search.bound >= bound) return [`It was told to stop there. Only a search without ${nameOf("bound")} goes on.`];
  if (cut === 0) return [];
  return [`${counted(cut, "run")} had not ended after ${counted(steps, "step")}, and nothing later in them was seen.`];
}
