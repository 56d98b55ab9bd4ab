// Counts how many different values a program's variables have, over a sample of its states.

import { Ring } from "../kernel/ring.ts";
import type { SharedMemory, Variable } from "./memory.ts";

/** Of a large value, only the first few fields at each of the first few levels are looked at. */
const MAX_FIELDS = 16;
const MAX_DEPTH = 3;
const MAX_CONTENTS = 200;

/** One side of one part of a variable, such as the length of `disk.queue`. */
export interface Measure {
  name: string;
  site: Variable["site"];
  /** `traffic` is how many items have ever been put into a `Ring`. */
  kind: "value" | "length" | "contents" | "traffic";
  values: Set<unknown>;
}

export class Measures {
  private readonly all = new Map<string, Measure>();

  /** Those with the most values come first. */
  get ranked(): Measure[] {
    return [...this.all.values()].sort((a, b) => b.values.size - a.values.size);
  }

  /** `scope` tells apart the variables of one name, such as those of two processes. */
  add(memory: SharedMemory, scope: string, { name: root, value: whole, site }: Variable): void {
    const note = (name: string, kind: Measure["kind"], value: unknown): void => {
      const key = `${scope} ${site?.id} ${name} ${kind}`;
      const measure = this.all.get(key) ?? { name, site, kind, values: new Set() };
      measure.values.add(value);
      this.all.set(key, measure);
    };
    function visit(name: string, value: unknown, depth: number): void {
      if (isPlain(value)) note(name, "value", value);
      if (typeof value !== "object" || value === null || depth > MAX_DEPTH) return;
      const items = itemsOf(value);
      if (value instanceof Ring) note(name, "traffic", value.head);
      if (items) {
        note(name, "length", items.length);
        note(name, "contents", items.slice(0, MAX_CONTENTS).filter(isPlain).join());
        for (const [index, item] of items.slice(0, MAX_FIELDS).entries())
          if (Array.isArray(value)) visit(`${name}[${index}]`, item, depth + 1);
      } else if (memory.owns(value)) {
        // No getter is run.
        for (const [key, field] of Object.entries(Object.getOwnPropertyDescriptors(value)).slice(0, MAX_FIELDS))
          visit(`${name}.${key}`, field.value, depth + 1);
      }
    }
    visit(root, whole, 0);
  }
}

const isPlain = (value: unknown): boolean => ["number", "string", "bigint", "boolean"].includes(typeof value);

function itemsOf(value: object): unknown[] | undefined {
  if (Array.isArray(value)) return value;
  if (value instanceof Ring) return value.toArray();
  if (value instanceof Map || value instanceof Set) return [...value.values()];
  return value instanceof Uint8Array ? [...value.subarray(0, MAX_CONTENTS)] : undefined;
}
