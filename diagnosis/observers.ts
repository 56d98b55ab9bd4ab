// The kernel has one observer. This makes one out of many: the trace, the notes, the explorer and so on.

import type { BusObserver } from "../hardware/observer.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { Process } from "../kernel/process.ts";

/** All the events of a machine: the kernel's, the bus's, and those of `invariant` and `eventually`. */
export interface MachineObserver extends BusObserver {
  invariantAdded?(process: Process, name: string, holds: () => unknown): void;
  obligationAdded?(process: Process, name: string, holds: () => unknown): void;
}

type Listener = (first?: unknown, second?: unknown, third?: unknown) => void;
type Listeners = Record<keyof MachineObserver, Listener | undefined>;

/** The engine runs the kernel faster if the observer of every machine has the same fields, in the same order. */
// biome-ignore format: one line for each group of events
const NOBODY: Listeners = {
  resuming: undefined, returning: undefined, paused: undefined, arrived: undefined,
  calling: undefined, refused: undefined, called: undefined, stepped: undefined,
  created: undefined, blocked: undefined, waking: undefined, switching: undefined, faulted: undefined, exited: undefined,
  counted: undefined, installing: undefined, entering: undefined, ticked: undefined, interrupting: undefined,
  accessing: undefined, accessed: undefined, lineChanged: undefined, vectorSet: undefined, overran: undefined,
  busFaulted: undefined, invariantAdded: undefined, obligationAdded: undefined,
};
const EVENTS = Object.keys(NOBODY) as (keyof MachineObserver)[];

/** The explorer makes thousands of machines in a second, so the methods of a class are looked up only once. */
const eventsOfClasses = new Map<unknown, (keyof MachineObserver)[]>();

/** An observer is a plain object, or an instance of a class whose methods are the listeners. */
function eventsOf(observer: MachineObserver): (keyof MachineObserver)[] {
  const { constructor: kind } = observer;
  if (kind === Object) return Object.keys(observer).filter((key): key is keyof MachineObserver => key in NOBODY);
  if (!eventsOfClasses.has(kind))
    eventsOfClasses.set(
      kind,
      EVENTS.filter((event) => event in observer),
    );
  return eventsOfClasses.get(kind) as (keyof MachineObserver)[];
}

/** Each event goes to the observers in the order in which they were added. */
export class Observers {
  private all: MachineObserver[] = [];
  private readonly listeners = { ...NOBODY };

  constructor(kernel: Kernel) {
    kernel.observer = this.listeners;
  }

  add(observer: MachineObserver): void {
    this.all.push(observer);
    for (const event of eventsOf(observer)) {
      const listener = observer[event] as Listener | undefined;
      if (listener) this.listeners[event] = oneAfter(this.listeners[event], listener.bind(observer));
    }
  }

  remove(observer: MachineObserver): void {
    const others = this.all.filter((each) => each !== observer);
    this.all = [];
    Object.assign(this.listeners, NOBODY);
    for (const other of others) this.add(other);
  }
}

function oneAfter(earlier: Listener | undefined, later: Listener): Listener {
  if (!earlier) return later;
  return (first, second, third) => {
    earlier(first, second, third);
    later(first, second, third);
  };
}
