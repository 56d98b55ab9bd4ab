// The shell: an ordinary process that reads commands on the console.

import {
  type Call,
  CONSOLE,
  control,
  devtab,
  jobtab,
  printf,
  proctab,
  readKey,
  SYSERR,
  TCINFO,
  TCMODER,
  TCNEXTC,
  TCZOOM,
  write,
} from "xinuwin";
import { DEMOS } from "../demos/catalog.ts";
import { COMMANDS, Complaint, type Context, checked, findDevice } from "./commands.ts";
import { Editor } from "./editor.ts";
import { parseLine } from "./parse.ts";

/** Returns at `exit`. */
export function* shell(context: Context): Call {
  const editor = new Editor((line) => candidates(line, context));
  let hasZoomed = false;
  yield* control(CONSOLE, TCMODER);
  for (let line = yield* editor.readLine(); line !== undefined; line = yield* editor.readLine()) {
    if (line.trim() === "exit") return;
    if (hasZoomed) yield* control(CONSOLE, TCZOOM, false);
    hasZoomed = yield* present(yield* execute(line, context));
  }
}

/** Carries out one line, and returns what there is to say on the console. */
function* execute(line: string, context: Context): Call<string[]> {
  const parsed = parseLine(line);
  if (typeof parsed === "string") return [parsed];
  const [name, ...args] = parsed.words;
  if (name === undefined) return [];
  const command = COMMANDS.get(name.toLowerCase());
  if (!command) return [`${name}: there is no such command; help lists them`];
  const takes = command.takes.split(" ").filter(Boolean);
  const least = takes.filter((word) => !word.startsWith("[")).length;
  const most = command.takes.includes("...") ? Infinity : takes.length;
  if (args.length < least || args.length > most) return [`usage: ${name} ${command.takes}`];
  try {
    const dev = parsed.target === undefined ? CONSOLE : yield* findDevice(parsed.target);
    const result = command.run(args, context);
    const answer = Array.isArray(result) ? result : yield* result;
    if (dev === CONSOLE) return answer;
    yield* redirect(dev, answer);
    return [];
  } catch (error) {
    return [`${name}: ${error instanceof Complaint ? error.message : error}`];
  }
}

function* redirect(dev: number, lines: string[]): Call {
  // The shell would wait there until the window was released, and could not be used to release it.
  if (Object(yield* control(dev, TCINFO)).isHeld) throw new Complaint(`device ${dev} is held by Ctrl-S`);
  // On BBL a newline would scroll the text out of a window that has only one line.
  const isBbl = (yield* devtab()).some((device) => device.dev === dev && device.name.startsWith("bbl"));
  yield* checked(write(dev, isBbl ? lines.join("\r\n") : `${lines.join("\n")}\n`));
}

/** Prints an answer. For a long one it zooms the console, and says so; for a longer still, it pages. */
function* present(lines: string[]): Call<boolean> {
  const before = yield* control(CONSOLE, TCINFO);
  if (before === SYSERR) return false;
  const zooms = lines.length >= before.rows && !before.isZoomed;
  if (zooms) yield* control(CONSOLE, TCZOOM, true);
  let page = Math.max(1, Object(yield* control(CONSOLE, TCINFO)).rows - 1);
  for (let done = 0; done < lines.length; ) {
    for (const line of lines.slice(done, done + page)) yield* printf("%s\n", line);
    done += page;
    if (done >= lines.length) break;
    const prompt = `-- ${lines.length - done} more: press Space --`;
    yield* write(CONSOLE, prompt);
    // Any other key is the start of the next command.
    if ((yield* control(CONSOLE, TCNEXTC)) === " ".charCodeAt(0)) yield* readKey();
    else page = lines.length;
    yield* write(CONSOLE, "\b \b".repeat(prompt.length));
  }
  return zooms;
}

function* candidates(line: string, { files }: Context): Call<string[]> {
  const [command = "", ...args] = line.trimStart().split(/\s+/);
  if (line.includes(">") || (command === "close" && args.length > 0)) return (yield* devtab()).map(({ name }) => name);
  if (args.length === 0) return [...COMMANDS.keys()];
  if (command === "run") {
    const folder = args.at(-1)?.replace(/[^/]*$/, "") ?? "";
    return [...(folder ? [] : DEMOS.keys()), ...files.list(folder).map((name) => folder + name)];
  }
  if (!COMMANDS.get(command)?.takes.startsWith("PID")) return [];
  const named = [
    ...(yield* proctab()).filter(({ isServer }) => !isServer),
    ...(command === "kill" ? yield* jobtab() : []),
  ];
  return [...new Set(named.map(({ name }) => name))];
}
