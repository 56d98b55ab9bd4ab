// Runs the table. It gathers each sequence and hands it on, and knows nothing of what any means.

import type { View } from "../../kernel/calls.ts";
import { ACTIONS, type Action, CLASSES, classOf, compileTable, ruleFor, STATES, WIDE } from "./table.ts";

export interface Handler {
  readonly isVt52: boolean;
  /** A run of characters with no control among them. */
  print(text: string): void;
  execute(code: number): void;
  /** `name` is the sequence without its ESC or ESC [, and without its parameters. */
  escape(name: string): void;
  csi(name: string, parameters: number[]): void;
}

// However long a sequence is, this is all that is kept of it.
const MAX_PARAMETERS = 32;
const MAX_VALUE = 65_535;
const MAX_NAME = 4;

let compiled: Uint8Array | undefined;

export class Parser {
  private readonly table: Uint8Array;
  private state = 0;
  private name = "";
  private parameters: number[] = [];
  private value = 0;
  private lastCell = -1;

  constructor(private readonly handler: Handler) {
    compiled ??= compileTable();
    this.table = compiled;
  }

  parse(text: string): void {
    for (let index = 0; index < text.length; ) {
      const code = text.codePointAt(index) as number;
      this.lastCell = this.state * 256 + Math.min(code, WIDE);
      const rule = this.table[this.lastCell] as number;
      this.state = rule & 15;
      const action = ACTIONS[rule >> 4] as Action;
      const end = action === "print" ? this.endOfRun(text, index, rule) : index + (code > 0xffff ? 2 : 1);
      if (action === "print") this.handler.print(text.slice(index, end));
      else this.act(action, code);
      index = end;
    }
  }

  /** Printing leaves the state as it is, so all that follows under the same rule can go in one piece. */
  private endOfRun(text: string, from: number, rule: number): number {
    const { table } = this;
    const row = this.state * 256;
    let end = from;
    while (end < text.length && table[row + Math.min(text.charCodeAt(end), WIDE)] === rule) end++;
    return end;
  }

  private act(action: Action, code: number): void {
    if (action === "execute") this.handler.execute(code);
    else if (action === "digit") this.value = Math.min(this.value * 10 + code - 0x30, MAX_VALUE);
    else if (action === "next") this.endParameter();
    else if (action === "collect" && this.name.length < MAX_NAME) this.name += String.fromCharCode(code);
    else if (action === "place" || (action === "escape" && this.handler.isVt52 && code === 0x59)) this.addToPlace(code);
    else if (action === "escape") this.handler.escape(this.name + String.fromCharCode(code));
    else if (action === "csi") {
      this.endParameter();
      this.handler.csi(this.name + String.fromCharCode(code), this.parameters);
    } else if (action === "begin") {
      this.name = "";
      this.parameters = [];
      this.value = 0;
      if (this.handler.isVt52) this.state = STATES.indexOf("vt52");
    }
  }

  /** The Y, the row and the column. */
  private addToPlace(code: number): void {
    this.name += String.fromCharCode(code);
    this.state = STATES.indexOf(this.name.length < 3 ? "place" : "ground");
    if (this.name.length === 3) this.handler.escape(this.name);
  }

  private endParameter(): void {
    if (this.parameters.length < MAX_PARAMETERS) this.parameters.push(this.value);
    this.value = 0;
  }

  /** The table has the classes down its side, since there are too many to go across. */
  inspect(): View[] {
    const last = STATES[this.lastCell >> 8];
    const states = STATES.filter(
      (state) => state === "ground" || state === last || /^(vt52|place)$/.test(state) === this.handler.isVt52,
    );
    const rows = CLASSES.map((name) => [
      name,
      ...states.map((state) => {
        const [action, next] = ruleFor(state, name);
        return action !== "none" ? action : next === state ? "·" : `>${next}`;
      }),
    ]);
    const lit =
      this.lastCell < 0
        ? undefined
        : { row: CLASSES.indexOf(classOf(this.lastCell & 0xff)) + 1, col: states.indexOf(last ?? "ground") + 1 };
    const values = { state: STATES[this.state] ?? "", collected: this.name, parameters: this.parameters.join(";") };
    return [
      { kind: "values", values },
      { kind: "table", rows: [["", ...states], ...rows], lit },
    ];
  }
}
