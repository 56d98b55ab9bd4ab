// The shell's line editor. Cooked mode has no history and no completion, so the console is raw.

import {
  type Call,
  CONSOLE,
  control,
  readKey,
  SYSERR,
  TCCURSOR,
  TCDRAIN,
  TCDRAW,
  TCICHARS,
  TCINFO,
  type WindowInfo,
  write,
} from "xinuwin";

const PROMPT = "xinu> ";
const MAX_LINE = 1000;
const MAX_HISTORY = 200;

/** Gives the words that could stand last in `line`. */
export type Completer = (line: string) => Call<string[]>;

export class Editor {
  private readonly history: string[] = [];
  /** The characters on each side of the cursor. */
  private left: string[] = [];
  private right: string[] = [];

  constructor(private readonly complete: Completer) {}

  /** Returns nothing at Ctrl-D on an empty line. */
  *readLine(): Call<string | undefined> {
    const lines = [...this.history, ""];
    let chosen = this.history.length;
    this.left = [];
    this.right = [];
    for (;;) {
      // While keys are waiting, as in a paste, only the last picture matters.
      if ((yield* control(CONSOLE, TCICHARS)) === 0) yield* this.draw();
      const key = yield* readKey();
      const line = [...this.left, ...this.right].join("");
      if (key === undefined || (key === "\x04" && line === "")) return undefined;
      if (key === "\r" || key === "\n" || key === "\x03") return yield* this.finish(line, key === "\x03");
      if (key === "\t") yield* this.completeWord();
      else if (key === "\x1b[A" || key === "\x1b[B") {
        lines[chosen] = line;
        chosen = Math.max(0, Math.min(chosen + (key === "\x1b[A" ? -1 : 1), lines.length - 1));
        [this.left, this.right] = [[...(lines[chosen] ?? "")], []];
      } else this.edit(key);
    }
  }

  private edit(key: string): void {
    const { left, right } = this;
    if (key === "\b" || key === "\x7f") left.pop();
    else if (key === "\x1b[3~" || key === "\x04") right.shift();
    else if (key === "\x1b[D") right.unshift(...left.splice(-1));
    else if (key === "\x1b[C") left.push(...right.splice(0, 1));
    else if (key === "\x1b[H" || key === "\x01") right.unshift(...left.splice(0));
    else if (key === "\x1b[F" || key === "\x05") left.push(...right.splice(0));
    else if (key === "\x15") this.left = [];
    else if (key === "\x0b") this.right = [];
    else if (key === "\x17") this.left = [...left.join("").replace(/\S* *$/, "")];
    else if (key >= " " && left.length + right.length <= MAX_LINE) left.push(key);
  }

  private *finish(line: string, isCancelled: boolean): Call<string> {
    yield* this.replaceLine(`${PROMPT}${line}${isCancelled ? "^C" : ""}\n`);
    const isTooLong = !isCancelled && [...line].length > MAX_LINE;
    if (isTooLong) yield* write(CONSOLE, `a line may have ${MAX_LINE} characters, so that one was not run\n`);
    if (isCancelled || isTooLong) return "";
    if (line.trim() && line !== this.history.at(-1)) this.history.push(line);
    if (this.history.length > MAX_HISTORY) this.history.shift();
    return line;
  }

  private *completeWord(): Call {
    const before = this.left.join("");
    const word = before.slice(before.search(/[^\s>]*$/));
    const matches = (yield* this.complete(before)).filter((candidate) => candidate.startsWith(word));
    let common = matches[0] ?? word;
    while (!matches.every((match) => match.startsWith(common))) common = common.slice(0, -1);
    const isWhole = matches.length === 1 && !common.endsWith("/");
    this.left.push(...common.slice(word.length), ...(isWhole ? " " : ""));
    if (common === word && matches.length > 1) yield* this.replaceLine(`${PROMPT}${before}\n${matches.join("  ")}\n`);
  }

  /** Shows the line on one row, slid sideways if it is too long. */
  private *draw(): Call {
    const info = yield* control(CONSOLE, TCINFO);
    if (info === SYSERR) return;
    // A character beyond ASCII may take two cells.
    const shown = [...PROMPT, ...this.left];
    const cells = (): number => shown.reduce((sum, char) => sum + (char > "~" ? 2 : 1), 0);
    while (shown.length > 0 && cells() >= info.cols) shown.shift();
    yield* this.replaceLine(shown.join(""), this.right.join(""));
  }

  /** Blanks the cursor's row, writes `text` on it, and draws `after` without moving the cursor. */
  private *replaceLine(text: string, after = ""): Call {
    const { cols, cursor } = yield* drawnState();
    yield* control(CONSOLE, TCCURSOR, 0, cursor.row);
    yield* control(CONSOLE, TCDRAW, 0, cursor.row, " ".repeat(cols));
    yield* write(CONSOLE, text);
    const now = yield* drawnState();
    yield* control(CONSOLE, TCDRAW, now.cursor.col, now.cursor.row, after);
  }
}

function* drawnState(): Call<Pick<WindowInfo, "cols" | "cursor">> {
  yield* control(CONSOLE, TCDRAIN);
  const info = yield* control(CONSOLE, TCINFO);
  return info === SYSERR ? { cols: 0, cursor: { col: 0, row: 0 } } : info;
}
