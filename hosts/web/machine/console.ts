// A program's `console`. It formats with Node's own code, so that a run has the same screen here as there.

import { util } from "./libraries.ts";

const SILENT = ["clear", "time", "timeEnd", "timeLog", "timeStamp", "profile", "profileEnd"];

export function makeConsole(print: (text: string) => void): object {
  const { format, inspect } = util();
  let indent = "";
  const counts = new Map<string, number>();

  function log(...values: unknown[]): void {
    print(`${format(...values).replace(/^/gm, indent)}\n`);
  }
  function group(...values: unknown[]): void {
    if (values.length > 0) log(...values);
    indent += "  ";
  }
  return {
    ...Object.fromEntries(SILENT.map((name) => [name, () => {}])),
    ...Object.fromEntries(["log", "info", "debug", "warn", "error", "table", "trace"].map((name) => [name, log])),
    dir: (value: unknown, options?: object) => log("%s", inspect(value, options)),
    assert(isTrue: unknown, ...values: unknown[]): void {
      if (!isTrue) log("%s", values.length > 0 ? `Assertion failed: ${format(...values)}` : "Assertion failed");
    },
    count(label = "default"): void {
      counts.set(label, (counts.get(label) ?? 0) + 1);
      log("%s: %d", label, counts.get(label));
    },
    countReset: (label = "default") => void counts.delete(label),
    group,
    groupCollapsed: group,
    groupEnd(): void {
      indent = indent.slice(2);
    },
  };
}
