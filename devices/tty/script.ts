// Key scripts, such as `<F1>hi<Enter>`.

import { show } from "../../kernel/validate.ts";
import { findKey } from "./keys.ts";

export type ScriptStep = { kind: "key"; key: string } | { kind: "wait"; ticks: number };

/** A name starts with a letter or `^`; any other `<` is just that character. */
const TOKEN = /<((?:\^|[a-z])[^<>]{0,30})>|\r\n|./gisu;

/** Returns the reason if it will not do. */
export function parseScript(script: string): ScriptStep[] | string {
  const steps: ScriptStep[] = [];
  for (const [token, name] of script.matchAll(TOKEN)) {
    const [, ticks] = /^wait[ :=]?(\d{1,9})$/i.exec(name ?? "") ?? [];
    const key = name === undefined ? token.replace(/\r?\n/, "\r") : name.toLowerCase() === "lt" ? "<" : findKey(name);
    if (ticks) steps.push({ kind: "wait", ticks: Number(ticks) });
    else if (key) steps.push({ kind: "key", key });
    else return `there is no key ${show(token)}; try <F1>, <Enter>, <Ctrl-S>, <Up>, <Wait 100>, or <lt> for <`;
  }
  return steps;
}
