// Looks at a sample of a graph's states, to find out what makes them so many. It runs after the search, so it does not
// slow the search down. Its budget is in steps, so it finds the same on any computer.

import type { Trap } from "../kernel/call.ts";
import { has, paramsOf } from "../kernel/effects.ts";
import type { Process } from "../kernel/process.ts";
import type { Simulator } from "../machine.ts";
import { Measures } from "./measures.ts";
import { memoryOf, type SharedMemory, type Site, type Variable } from "./memory.ts";
import type { Graph } from "./states/graph.ts";
import { whatIsUnseen } from "./unseen.ts";

/** A power of two. */
const SAMPLES = 64;
const MAX_STEPS = 150_000;

/** The kinds of call that can add to the states each time that they are made. */
export type Activity = "creates" | "reads the clock" | "draws" | "uses a port" | "asks" | "other";

/** The most that one run or one state had of something, and where. */
export interface Peak {
  count: number;
  place: string | undefined;
}

export class Survey {
  /** How many states were looked at. */
  samples = 0;
  readonly measures = new Measures();
  /** Whether a state could not be hashed, and why, if that is known. */
  hasUnseen = false;
  unseen: string | undefined;
  /** For each kind of call, how often the busiest line made one in a run. */
  readonly calls = new Map<Activity, Peak>();
  /** The largest group of processes that ran one function at one time. */
  crowd: Peak & { name?: string } = { count: 0, place: undefined };
  /** The different times, and the different sets of sleeps and timers of which several ran at once. */
  readonly times = new Set<number>();
  readonly overlaps = new Set<string>();
  mostProcesses = 0;
  mostObligations = 0;
  /** Gives `file:line`. */
  placeOf: (site: Site | undefined) => string | undefined = () => undefined;

  /** `ignoresPrinted` says whether values that are only printed are still left out of the states. */
  constructor(
    graph: Graph,
    private readonly ignoresPrinted: boolean,
  ) {
    const { table } = graph;
    const states = new Set(spread(SAMPLES).map((share) => table.size - 1 - Math.floor(share * table.size)));
    let steps = 0;
    for (const state of table.size > 0 ? states : []) {
      const counts = new Map<Activity, Map<Site | undefined, number>>();
      const trial = graph.retrace(table.routeTo(state), (machine) => countCalls(machine, counts));
      const { machine } = trial;
      const memory = memoryOf(machine);
      if (!memory) return;
      this.placeOf = (site) => site && machine.locate(site.stack);
      this.samples++;
      this.noteCalls(counts);
      this.noteKernel(machine);
      this.noteCrowd(machine, memory);
      const variables = this.noteVariables(machine, memory);
      if (table.hashOf(state) < 0) {
        this.hasUnseen = true;
        this.unseen ??= whatIsUnseen(machine, memory, variables);
      }
      steps += trial.steps;
      if (steps > MAX_STEPS) return;
    }
  }

  private noteCalls(counts: Map<Activity, Map<Site | undefined, number>>): void {
    for (const [activity, sites] of counts)
      for (const [site, count] of sites)
        if (site && count > (this.calls.get(activity)?.count ?? 0))
          this.calls.set(activity, { count, place: this.placeOf(site) });
  }

  private noteKernel({ kernel, diagnosis }: Simulator): void {
    const { clock } = kernel;
    const sleeps = [...clock.sleepers.queues()].map(({ key }) => -key);
    const ends = [...sleeps, ...[...clock.timers.values()].map(({ due }) => due)];
    if (ends.length > 1) this.overlaps.add(ends.map((end) => end - clock.ticks).join());
    this.times.add(clock.ticks);
    this.mostObligations = Math.max(this.mostObligations, diagnosis.obligations.pending.length);
  }

  private noteCrowd({ kernel }: Simulator, memory: SharedMemory): void {
    const processes = [...kernel.processes.values()].map(({ body, frames }) => ({
      body,
      functions: frames.flatMap((frame) => memory.callsIn(frame)).flatMap(({ within }) => within ?? []),
    }));
    for (const site of new Set(processes.flatMap(({ functions }) => functions))) {
      // A process that has not started yet is in no function.
      const { length } = processes.filter(({ body, functions }) => functions.includes(site) || body.name === site.text);
      if (length > this.crowd.count) this.crowd = { count: length, place: this.placeOf(site), name: site.text };
    }
    this.mostProcesses = Math.max(this.mostProcesses, kernel.programProcesses);
  }

  /** Returns all the variables that it has looked at. */
  private noteVariables({ kernel }: Simulator, memory: SharedMemory): Variable[] {
    const scopes = new Map<string, Variable[]>([["", memory.globals()]]);
    for (const { pid, frames } of kernel.processes.values())
      for (const [depth, { locals }] of frames.flatMap((frame) => memory.callsIn(frame)).entries())
        scopes.set(`${pid} ${depth}`, locals);
    for (const { dev, name, state } of kernel.devtab.values())
      if (memory.owns(state))
        scopes.set(`${dev}`, [{ name: `${name}'s state`, value: state, site: undefined, isOnlyPrinted: false }]);
    for (const [scope, variables] of scopes)
      for (const variable of variables)
        if (!(variable.isOnlyPrinted && this.ignoresPrinted)) this.measures.add(memory, scope, variable);
    return [...scopes.values()].flat();
  }
}

/** 0, 1/2, 1/4, 3/4, 1/8 and so on. However early the list is cut off, its numbers are spread evenly. */
function spread(count: number): number[] {
  return count === 1 ? [0] : spread(count / 2).flatMap((share) => [share / 2, (share + 1) / 2]);
}

/** A call in one of our drivers counts for the program's line that called the driver. */
function countCalls({ diagnosis }: Simulator, counts: Map<Activity, Map<Site | undefined, number>>): void {
  diagnosis.observers.add({
    calling({ lastSite }: Process, call: Trap) {
      const activity = activityOf(call);
      if (!call.site && activity !== "uses a port") return;
      const site = lastSite as Site | undefined;
      const sites = counts.get(activity) ?? new Map<Site | undefined, number>();
      counts.set(activity, sites.set(site, (sites.get(site) ?? 0) + 1));
    },
  });
}

function activityOf(call: Trap): Activity {
  if (call.name === "create" || call.name === "screate") return "creates";
  if (has(call, "reads the clock") && !(call.site as Site | undefined)?.isOnlyPrinted) return "reads the clock";
  if (call.name === "random") return "draws";
  if (call.name === "eventually") return "asks";
  return paramsOf(call)[0] === "port" ? "uses a port" : "other";
}
