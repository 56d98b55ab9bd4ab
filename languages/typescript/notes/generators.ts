// Makes the notes about generators that nothing runs, which is what a missing `yield*` leads to.
// rewrite/forgotten.ts has changed the program so that it shows us each generator that may be one of those.

import type { NoteSource, Notes } from "../../../diagnosis/notes.ts";
import { tagOf } from "../../../kernel/call.ts";
import type { Process } from "../../../kernel/process.ts";

/** What becomes of a call's result, as far as the program's text can tell. */
export type ResultUse = "dropped" | "dropped by a callback" | "kept";

export interface Origin {
  stack: string;
  /** The function's name, as it is written there. */
  text: string;
}

const MAX_WATCHED = 1000;
const FOR_OF = "use for...of, with yield* inside the loop";

/** A lab loads two programs into one run, and a generator may pass from one to the other. So they share this. */
export function generatorsOf(notes: Notes): Generators {
  const known = notes.sources.find((source) => source instanceof Generators);
  if (known) return known;
  const generators = new Generators(notes);
  notes.sources.push(generators);
  return generators;
}

class Generators implements NoteSource {
  /** The generators that have been kept for later and not begun, each with the process that made it. */
  private readonly unused = new Map<unknown, { origin: Origin; maker: Process | undefined }>();

  constructor(private readonly notes: Notes) {}

  made(origin: Origin, value: object, use: ResultUse): void {
    const { stack, text } = origin;
    if (value instanceof Promise || tagOf(value) === "AsyncGenerator") {
      const cure = "write function* for async function, and yield* for await";
      if (use !== "kept")
        this.notes.add(`no process waits for the promise of ${text ? `${text}()` : "this call"}: ${cure}`, stack);
    } else if (tagOf(value) !== "Generator") return;
    else if (use === "kept") this.watch(origin, value as Generator);
    else if (use === "dropped") this.notes.add(neverRun(text, this.notes.running), stack);
    else this.notes.add(`${text}() makes a generator, which nothing runs: in place of the callback, ${FOR_OF}`, stack);
  }

  /** `fn` is the callback of `forEach` or its like. */
  given({ stack, text }: Origin, fn: unknown): void {
    if (tagOf(fn) === "GeneratorFunction") this.notes.add(`${text} does not run a generator: ${FOR_OF}`, stack);
  }

  explained(generator: unknown): void {
    this.unused.delete(generator);
  }

  /** A process that was killed may have been about to run its generator, so it gets no note. */
  conclude(faultyPids: number[]): void {
    for (const { origin, maker } of this.unused.values())
      if (!maker?.dying || faultyPids.includes(maker.pid))
        this.notes.add(neverRun(origin.text, maker), origin.stack, maker);
    this.unused.clear();
  }

  /** A generator cannot be asked whether it has begun. So we replace the two methods that can begin it, until one is called. */
  private watch(origin: Origin, generator: Generator): void {
    if (this.unused.size >= MAX_WATCHED || this.unused.has(generator) || !Object.isExtensible(generator)) return;
    this.unused.set(generator, { origin, maker: this.notes.running });
    const methods = ["next", Symbol.iterator] as const;
    for (const method of methods) {
      const value = (...args: []): unknown => {
        this.explained(generator);
        for (const each of methods) Reflect.deleteProperty(generator, each);
        return generator[method](...args);
      };
      Object.defineProperty(generator, method, { value, configurable: true, writable: true });
    }
  }
}

function neverRun(name: string, maker: Process | undefined): string {
  const cure = maker
    ? name
      ? `write yield* ${name}(...)`
      : "write yield* before it"
    : "only a process can run it, with yield*, and main is started for you";
  return `${name ? `${name}()` : "this call"} makes a generator, which nothing runs: ${cure}`;
}
