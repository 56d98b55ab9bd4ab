// What a search has shown, as one value. The command, the page, `explore` and the labs all make their texts from it.

import { nameAndPlace } from "../diagnosis/faults.ts";
import type { Account } from "./account.ts";
import { type Question, reasonsOf } from "./reasons.ts";
import type { Search } from "./search.ts";
import { MAX_DELAY } from "./time/time.ts";
import { counted, listed } from "./words.ts";

export type Outcome = "fails" | "proved" | "unfinished";

export interface Verdict {
  outcome: Outcome;
  /** Whether a proof leaves some schedules out, or rests on input that was not given. */
  isConditional?: boolean;
  /** The first line. */
  headline: string;
  /** Which schedules were tried. */
  coverage: string[];
  /** What else the result depends on, such as the seed. */
  conditions: string[];
  /** Why the search did not finish, and what to do about that. */
  reasons: string[];
  /** They do not change the exit status. If there is an account, the last of them is about that run. */
  warnings: string[];
  /** The run that fails, or that a warning is about. */
  account?: Account;
  /** What follows the account. */
  advice?: string;
}

/** `headline` says how the failure was found. The account's heading completes that line. */
export function failed(headline: string, account: Account | undefined, advice?: string): Verdict {
  return { outcome: "fails", headline, coverage: [], conditions: [], reasons: [], warnings: [], account, advice };
}

/** For a search that has found no failure. `account` is that of its `timingFailure`, or else of its standoff. */
export function passed(search: Search, question: Question, account?: Account): Verdict {
  const isComplete = search.states !== undefined;
  const provisos = provisosOf(search);
  const isConditional = provisos.length > 0 || search.liveness.unmet !== undefined;
  const proof = isConditional ? "It is proved only on a condition." : "It is proved for these inputs.";
  return {
    outcome: isComplete ? "proved" : "unfinished",
    isConditional,
    headline: headlineOf(search, isComplete ? proof : undefined),
    coverage: isComplete ? [wholeOf(search, provisos)] : partOf(search, provisos),
    conditions: conditionsOf(search, question),
    reasons: isComplete || question.isFixed ? [] : reasonsOf(search, question),
    warnings: warningsOf(search),
    account: account && !search.timingFailure ? { ...account, heading: "It comes to that like this:" } : account,
  };
}

export function headlineOf({ schedules }: Search, proof = "The search did not finish."): string {
  return `No failure found in ${counted(schedules, "schedule")}. ${proof}`;
}

/** What kept the search from schedules that a real PC has. Each follows the words "schedules in which". */
export function provisosOf({ unmarkedWrite, timingFailure, omissions }: Search): string[] {
  return [
    unmarkedWrite && `no interrupt comes inside the work at ${unmarkedWrite}`,
    (timingFailure || omissions.hasLongDelays) && `no process is held up for more than ${MAX_DELAY} ticks`,
    omissions.shortDelays === "sampled" && "each delay ends when a tick or a chip's event is due",
    omissions.hidesInterrupts && `no process is slow where ${omissions.loss?.chip} would lose data by it`,
  ].filter(isSaid);
}

function conditionsOf(
  { states, endings, usesRandom, liveness, plainRun, omissions: { loss, shortDelays } }: Search,
  { script, seed, nameOf }: Question,
): string[] {
  const keys = script.filter(({ kind }) => kind === "key").length;
  const isWaiting = endings.has("waiting");
  const isEndless = states !== undefined && !isWaiting && !endings.has("finished");
  return [
    isEndless && !liveness.hasObligations && "It never finishes. To look for a process that starves, call eventually.",
    states !== undefined &&
      liveness.hasObligations &&
      !liveness.unmet &&
      "On every fair schedule, each condition of eventually comes true.",
    loss && `No delay was tried${loss.place ? ` at ${loss.place}` : ""}, where it would make ${loss.chip} lose data.`,
    shortDelays === "searched" &&
      "It relies on how long things take, so shorter delays were only tried where they might matter.",
    plainRun.leftAt !== undefined && `A plain run was followed only as far as tick ${plainRun.leftAt}.`,
    keys > 0 && `That holds for the ${counted(keys, "key")} of ${nameOf("keys")}, and for no other keys.`,
    isWaiting && `It comes to wait for a key that ${nameOf("keys")} does not type. Nothing later was seen.`,
    usesRandom && `It calls random, so that holds only for seed ${seed}. Try others with ${nameOf("seed")}.`,
  ].filter(isSaid);
}

function warningsOf(search: Search): string[] {
  const { unmet, standoff } = search.liveness;
  const waiters = standoff?.processes.map((process) => nameAndPlace(process, undefined));
  return [
    unmet &&
      `Warning: unless more input comes, "${unmet.obligation.name}" may never come true. That condition is from ${nameAndPlace(unmet.obligation.owner, unmet.where)}.`,
    waiters && `Warning: ${listed(waiters)} can be stuck for ever. They seem to wait for each other.`,
    search.timingFailure && timingWarningOf(search),
  ].filter(isSaid);
}

function timingWarningOf({ timingFailure, isWarningInDoubt }: Search): string {
  const needs = `a process is held up for more than ${MAX_DELAY} ticks`;
  if (isWarningInDoubt)
    return `Warning: it fails if ${needs}. It may also fail with no delay, because that process was still at work when the search had to stop.`;
  if (!timingFailure?.time.hasCutSleepShort)
    return `Warning: it is safe only because its time-out is long enough. If ${needs}, it is not.`;
  return `Warning: it is safe only because it sleeps for long enough. If a sleep loses more than ${MAX_DELAY} ticks to a slow process, it is not.`;
}

/** Only a complete search with no proviso gets the words "every schedule:". */
function wholeOf({ states = 0 }: Search, provisos: string[]): string {
  if (provisos.length > 0) return `That is every schedule in which ${provisos.join(", and ")}.`;
  return `That is every schedule: the program has ${counted(states, "state")}, and all were seen.`;
}

function partOf({ bound, sampled, preempts }: Search, provisos: string[]): string[] {
  if (provisos.length > 0) return [`That is only a sample, of the schedules in which ${provisos.join(", and ")}.`];
  if (bound < 1) return ["That is only a sample."];
  const interrupts = `${counted(bound, "interrupt")} ${preempts ? "into the run" : "at kernel calls"}`;
  const rest = `Beyond that it is only a sample, with ${counted(sampled, "random schedule")}.`;
  return [`It tried all ways to force up to ${interrupts}.`, sampled > 0 ? rest : "Nothing is known of the rest."];
}

const isSaid = (sentence: string | false | undefined): sentence is string => Boolean(sentence);
