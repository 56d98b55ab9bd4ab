// Key scripts, such as `<F1>hi<Enter>`.

import { findKey } from "../../devices/tty/keys.ts";
import { show } from "../../kernel/validate.ts";
import { UsageError } from "../errors.ts";

export type ScriptStep = { kind: "key"; key: string } | { kind: "wait"; ticks: number };

/** A name starts with a letter or `^`; any other `<` is just that character. */
const TOKEN = /<((?:\^|[a-z])[^<>]{0,30})>|\r\n|./gisu;

export function parseScript(script: string): ScriptStep[] {
  return Array.from(script.matchAll(TOKEN), ([token, name]): ScriptStep => {
    if (name === undefined) return { kind: "key", key: token.endsWith("\n") ? "\r" : token };
    const [, ticks] = /^wait[ :=]?(\d{1,9})$/i.exec(name) ?? [];
    if (ticks) return { kind: "wait", ticks: Number(ticks) };
    const key = name.toLowerCase() === "lt" ? "<" : findKey(name);
    if (key === undefined) {
      throw new UsageError(
        `there is no key ${show(token)}; try <F1>, <Enter>, <Ctrl-S>, <Up>, <Wait 100>, or <lt> for <`,
      );
    }
    return { kind: "key", key };
  });
}
