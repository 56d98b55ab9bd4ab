// The state of a device whose driver has no `inspect` entry, found by its fields. No getter or method is run.

import { Plugged } from "../../hardware/socket.ts";
import type { Device } from "../../kernel/devtab.ts";
import { Ring } from "../../kernel/ring.ts";
import type { Semaphore } from "../../kernel/semaphores.ts";
import { show } from "../../kernel/validate.ts";
import type { View } from "../../kernel/view.ts";
import type { Run } from "../run/run.ts";

/** A semaphore also has the name of the field that holds it, or its own if none does. */
export type FieldView = View & { field?: string };

const MAX_DEPTH = 3;
const MAX_FIELDS = 100;
const MAX_ITEMS = 8;
const MAX_TEXT = 48;
/** Stands for the value of a getter. */
const UNREAD = Symbol();
const SAYS_SEMAPHORE = /(sem|semaphore|mutex)s?\d*$/i;
const TYPED_ARRAY: object = Object.getPrototypeOf(Uint8Array.prototype);

type Field = [name: string, value: unknown];

export function fieldViews({ machine: { kernel }, log }: Run, { dev, state }: Device): FieldView[] {
  const isUsed = (semaphore: Semaphore): boolean => log.devices.users.get(semaphore) === dev;
  const fields = fieldsOf(state instanceof Plugged ? state.state : state);
  const values: Record<string, string> = Object.create(null);
  const views: FieldView[] = [];
  const unnamed = new Set([...kernel.semaphores.values()].filter(isUsed));
  for (const [name, value] of fields) {
    const semaphore = typeof value === "number" ? kernel.semaphores.get(value) : undefined;
    if (semaphore && isHeldIn(name, semaphore, isUsed(semaphore), fields)) {
      views.push({ kind: "semaphore", sem: semaphore.id, field: name });
      unnamed.delete(semaphore);
    } else if (isRing(value)) views.push({ kind: "ring", name, ring: value });
    else values[name] = textOf(value);
  }
  // A driver may as well keep its semaphores in variables of its module.
  for (const { id, name } of [...unnamed].slice(0, MAX_FIELDS)) views.push({ kind: "semaphore", sem: id, field: name });
  return Object.keys(values).length > 0 ? [{ kind: "values", values }, ...views] : views;
}

/** Any number may equal a semaphore's id by chance, so more is asked: a name that says so, or the driver's use of it. */
function isHeldIn(field: string, { id, name }: Semaphore, isUsed: boolean, fields: Field[]): boolean {
  const isNamedSo = SAYS_SEMAPHORE.test(field) || name.split(".").at(-1) === field.split(".").at(-1);
  return isNamedSo || (isUsed && fields.filter(([, value]) => value === id).length === 1);
}

const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;
const isRing = (value: unknown): value is Ring => isObject(value) && Object.getPrototypeOf(value) === Ring.prototype;
const isList = (value: unknown): value is object =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView));
const isRecord = (value: unknown): value is object =>
  isObject(value) && !(value instanceof Map || value instanceof Set) && !isRing(value) && !isList(value);

function ownValue(object: object, key: string | number): unknown {
  const property = Object.getOwnPropertyDescriptor(object, key);
  return property && !("value" in property) ? UNREAD : property?.value;
}

/** The fields of objects inside the state have names such as `line.baud`. */
function fieldsOf(state: unknown): Field[] {
  if (!isRecord(state)) return state === undefined || state === null ? [] : [["state", state]];
  const fields: Field[] = [];
  const seen = new Set<unknown>([state]);
  function add(object: object, prefix: string, depth: number): void {
    for (const key of Object.keys(object).slice(0, MAX_FIELDS + 1)) {
      const [name, value] = [prefix + key.slice(0, MAX_TEXT), ownValue(object, key)];
      const isOpened = isRecord(value) && depth < MAX_DEPTH && !seen.has(value) && Object.keys(value).length > 0;
      if (fields.length > MAX_FIELDS) return;
      if (isOpened) {
        seen.add(value);
        add(value, `${name}.`, depth + 1);
      } else fields.push([name, value]);
    }
  }
  add(state, "", 1);
  return fields.length > MAX_FIELDS ? [...fields.slice(0, MAX_FIELDS), ["and more", {}]] : fields;
}

function textOf(value: unknown): string {
  if (value instanceof Map) return `a Map of ${Reflect.get(Map.prototype, "size", value)}`;
  if (value instanceof Set) return `a Set of ${Reflect.get(Set.prototype, "size", value)}`;
  if (!isList(value)) return itemText(value);
  const length: number = Array.isArray(value) ? value.length : Reflect.get(TYPED_ARRAY, "length", value);
  const items = Array.from({ length: Math.min(length, MAX_ITEMS) }, (_, index) => itemText(ownValue(value, index)));
  return `[${items.join(", ")}${length > MAX_ITEMS ? `, ... ${length} in all` : ""}]`;
}

function itemText(value: unknown): string {
  if (value === UNREAD) return "(a getter)";
  if (typeof value === "function") return "(a function)";
  if (typeof value === "bigint" && BigInt.asIntN(128, value) !== value) return "(a huge number)";
  if (typeof value === "string") return show(value, MAX_TEXT);
  return isObject(value) ? (isList(value) ? "[...]" : "{...}") : String(value).slice(0, MAX_TEXT);
}
