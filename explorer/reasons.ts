// Why a search did not finish, and what to make smaller.

import { causesOf } from "./causes.ts";
import { ignoresPrinted } from "./printing.ts";
import type { Search, SearchOptions } from "./search.ts";
import { Survey } from "./survey.ts";
import { counted } from "./words.ts";

const MAX_CAUSES = 3;
/** A search may be near its end if it has this few moves left to try, for each state that it has seen. */
const FEW_MOVES_LEFT = 0.2;

const NO_CYCLES =
  "It then cannot tell when a state comes again, so cycles were not looked for. A process may still starve or spin.";

/** What the user has asked for. */
export interface Question extends SearchOptions {
  seconds: number;
  schedules: number;
  /** An option as this user gives it, such as `--seed`. */
  nameOf(option: string): string;
  /** Set if this user cannot make the search smaller or longer, and so gets no reasons. */
  isFixed?: boolean;
}

export function reasonsOf(search: Search, question: Question): string[] {
  const { bound, canMark, script, nameOf } = question;
  const survey = canMark ? new Survey(search.mainGraph, ignoresPrinted(search.assumptions)) : undefined;
  const blindness = blindnessOf(search, survey);
  const opening = blindness ? [`${blindness} ${NO_CYCLES}`] : [];
  if (search.bound >= bound)
    return [`It was told to stop there. Only a search without ${nameOf("bound")} goes on.`, ...opening];
  const keys = script.filter(({ kind }) => kind === "key").length;
  const causes = survey
    ? causesOf(survey, search.assumptions, keys, !search.mainGraph.hasGaps).slice(0, MAX_CAUSES)
    : [];
  const list = causes.length > 0 ? ["What makes the states many:", ...causes.map((cause) => `- ${cause}`)] : [];
  return [...opening, obstacleOf(search, question, causes.length > 0 || Boolean(blindness)), ...list];
}

/** Why states could not be hashed, if that is so. */
function blindnessOf({ assumptions, outsidePlace }: Search, survey: Survey | undefined): string | undefined {
  if (!survey) return "Only the command xinuwin explore can see a program's variables. This search cannot.";
  if (outsidePlace) return `The explorer cannot see what the package or the global at ${outsidePlace} remembers.`;
  if (survey.unseen) return `The explorer cannot see ${survey.unseen}.`;
  if (!assumptions.holds("hides no state"))
    return "Two runs in what seemed the same state went on differently. The explorer cannot see all that the program remembers.";
  return survey.hasUnseen ? "The explorer cannot see all that the program remembers." : undefined;
}

/** What stopped the search, and whether a larger budget can help. */
function obstacleOf({ mainGraph, cut, steps, schedules }: Search, question: Question, hasCause: boolean): string {
  const { size, frontier, isFull, hasGaps } = mainGraph;
  const { nameOf } = question;
  if (isFull) return `The memory was full after ${counted(size, "state")}. Only a smaller program can be proved.`;
  if (hasGaps && cut > 0) {
    const runs = `${counted(cut, "run")} had not ended after ${counted(steps, "step")}, and nothing later was seen.`;
    return `${runs} If the program does end, give it more with ${nameOf("steps")}.`;
  }
  if (hasGaps) return "The search met a run that it could not repeat, so it cannot prove this program.";
  const budget = schedules >= question.schedules ? "schedules" : "seconds";
  const progress = `It ran out of ${budget} after ${counted(size, "state")}, with ${counted(frontier, "move")} from them still to try.`;
  const isNear = !hasCause && size > 0 && frontier <= FEW_MOVES_LEFT * size;
  return `${progress} ${isNear ? "It may be nearly done, so give" : "Make the program smaller, or give"} it more with ${nameOf(budget)}.`;
}
