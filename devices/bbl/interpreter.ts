// The state machine, and the actions that its matrix names.

import type { View } from "../../kernel/calls.ts";
import type { Board } from "./board.ts";
import { EXTRA } from "./extras.ts";
import { type Action, type BblTables, BS, CLASSES, CR, classOf, FF, LF, packClasses, STATES, ZERO } from "./tables.ts";

/** An action returns false to beep. */
const ACTIONS: Record<Action, (board: Board, code: number) => boolean> = {
  Emit: (board, code) => board.emit(code >= EXTRA ? code : code & 0xff),
  Act: (board, code) => MOVES[code]?.(board) ?? false,
  Noop: () => true,
  beep: () => false,
  VPos: (board, digit) => board.goToLine(digit - ZERO),
  HPos: (board, digit) => board.goToColumn(digit - ZERO),
  SetMode: (board, digit) => board.setMode(digit - ZERO),
};

const MOVES: Record<number, (board: Board) => boolean> = {
  [FF]: (board) => board.clear(),
  [BS]: (board) => board.back(),
  [CR]: (board) => board.goToColumn(0),
  [LF]: (board) => board.lineFeed(),
};

export class Interpreter {
  state = 0;
  private last: { row: number; col: number } | undefined = undefined;
  readonly classes: Uint8Array;
  readonly matrix: BblTables["matrix"];

  constructor({ classes, matrix }: BblTables) {
    this.classes = packClasses(classes);
    this.matrix = matrix;
  }

  /** Carries out the characters, and returns how many of them call for a beep. */
  run(board: Board, codes: Iterable<number>): number {
    let beeps = 0;
    for (const code of codes) {
      this.last = { row: this.state, col: classOf(this.classes, code) };
      const [action, next] = this.matrix[this.last.row]?.[this.last.col] ?? ["beep", 0];
      this.state = next;
      if (!ACTIONS[action](board, code)) beeps++;
    }
    return beeps;
  }

  inspect(): View[] {
    const rows = this.matrix.map((cells, state) => [
      `${state} ${STATES[state] ?? ""}`,
      ...cells.map((cell) => cell.join(" ")),
    ]);
    const lit = this.last && { row: this.last.row + 1, col: this.last.col + 1 };
    return [
      { kind: "values", values: { state: `${this.state} ${STATES[this.state] ?? ""}` } },
      {
        kind: "table",
        rows: [["", ...(this.matrix[0] ?? []).map((_, index) => CLASSES[index] ?? String(index))], ...rows],
        lit,
      },
    ];
  }
}
