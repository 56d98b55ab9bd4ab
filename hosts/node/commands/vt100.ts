// `xinuwin vt100`: joins a far end to a machine that runs the terminal, or prints what a capture leaves.

import { FEED } from "../../../apps/feed.ts";
import { terminal } from "../../../apps/vt100/terminal.ts";
import { assemble } from "../../../boot.ts";
import { type LineSettings, parseSettings } from "../../../devices/serial/settings.ts";
import { KEY_SEQUENCES } from "../../../devices/tty/keys.ts";
import { isAnswerback } from "../../../devices/vt100/driver.ts";
import { Emulator, VT_SIZE } from "../../../devices/vt100/emulator.ts";
import { DEFAULT_MODES } from "../../../devices/vt100/image.ts";
import { UsageError } from "../../../diagnosis/errors.ts";
import { proctab } from "../../../diagnosis/tables.ts";
import { type Call, getpid, kill } from "../../../kernel/calls.ts";
import type { Hint } from "../../../tools/live/chrome.ts";
import { Live } from "../../../tools/live/live.ts";
import { printable } from "../../../tools/run/headless.ts";
import type { Size } from "../../../windows/surface.ts";
import { host } from "../host.ts";
import { type FarEnd, hostProgram, readFile, realPort } from "../vt100/ends.ts";

export interface Vt100Flags {
  dump?: boolean;
  file?: string;
  serial?: string;
  line?: string;
  xonxoff: boolean;
  addlf?: boolean;
  answerback?: string;
  size?: Size;
  ascii?: boolean;
}

const HINTS: Hint[] = [
  ["F1-F4", "PF1-PF4"],
  ["F5", "handheld, and back"],
  ["F12 q", "quit"],
  ["Ctrl-] q", "quit"],
];
const GREETING_MS = 4000;
/** The machine's own F1 to F4 choose windows, so PF1 to PF4 reach it as characters for private use. */
const PF_KEYS = new Map([1, 2, 3, 4].map((number) => [`F${number}`, String.fromCharCode(0xf8f0 + number)]));
const [IMAGE, HANDHELD] = [1, 2];

/** All the keys that a VT100 has are the far end's. */
function keysOfProgram(key: string, focus: number): string[] | undefined {
  if (key === "F5") return [`F${focus === IMAGE ? HANDHELD : IMAGE}`];
  if (key === "F1" && focus === HANDHELD) return undefined;
  if (/^F([6-9]|10)$/.test(key)) return [];
  if (key.startsWith("Alt-")) return ["\x1b", key.slice("Alt-".length)];
  return key === "\x03" || PF_KEYS.has(key) ? [PF_KEYS.get(key) ?? key] : undefined;
}

export async function runVt100(words: string[], flags: Vt100Flags): Promise<void> {
  const { file, serial, size = VT_SIZE } = flags;
  if ([words.length > 0, file, serial].filter(Boolean).length > 1)
    throw new UsageError("the line has one far end: give a command, --file or --serial");
  const text = flags.line ?? (serial ? "98N1" : "115200,8N1");
  const settings = parseSettings(text);
  if (typeof settings === "string") throw new UsageError(`--line: ${settings}`);
  if (!isAnswerback(flags.answerback ?? "")) throw new UsageError("--answerback takes up to 20 ASCII characters");
  const isDump = flags.dump || !process.stdout.isTTY;
  const end = await openFarEnd(words, flags, settings, isDump);
  try {
    const signalled = await (isDump ? dump(end, size, settings, flags) : watch(end, size, text, flags));
    process.exitCode = signalled || Number(end.failure() !== undefined);
  } finally {
    end.close();
  }
}

async function openFarEnd(
  words: string[],
  flags: Vt100Flags,
  settings: LineSettings,
  isDump: boolean,
): Promise<FarEnd> {
  if (flags.serial && isDump)
    throw new UsageError("a port never ends, so --serial needs a terminal and cannot go with --dump");
  if (flags.serial) return realPort(flags.serial, settings);
  // After --dump a word is a file, unless -- says that it is a command.
  const isCommand = words.length > 0 && (!flags.dump || process.argv.includes("--"));
  if (isCommand) return hostProgram(words, flags.size ?? VT_SIZE, settings.baud);
  if (words.length > 1) throw new UsageError("--dump takes one file");
  const path = flags.file ?? words[0] ?? "-";
  if (path === "-" && process.stdin.isTTY && !isDump)
    throw new UsageError("give a command, as in xinuwin vt100 -- vi; or --file, or --serial");
  return readFile(path);
}

/** Nobody is watching, so the bytes go straight to the emulator, and take no time on a line. */
async function dump(
  end: FarEnd,
  size: Size,
  line: LineSettings,
  { addlf = false, answerback = "", ascii }: Vt100Flags,
): Promise<number> {
  const vt = Object.assign(new Emulator(size, { ...DEFAULT_MODES, addlf }), { line, answerback });
  for await (const bytes of end.output) {
    vt.write(bytes);
    if (vt.replies) end.write(Buffer.from(vt.replies));
    vt.replies = "";
  }
  process.stdout.write(
    printable(
      vt.image.lines.map((_, row) => String(vt.image.shown(row))),
      ascii,
    ),
  );
  return 0;
}

/** Ends the program's other processes, and leaves its windows on the screen. */
function* stop(): Call {
  const self = yield* getpid();
  for (const { pid, isServer } of yield* proctab()) if (!isServer && pid !== self) yield* kill(pid);
}

async function watch(
  end: FarEnd,
  size: Size,
  settings: string,
  { xonxoff, addlf = false, answerback = "", ascii = false }: Vt100Flags,
): Promise<number> {
  let onTaken = (): void => {};
  function* main(): Call {
    yield* terminal({
      settings,
      xonxoff,
      addlf,
      answerback,
      size,
      title: end.title,
      onOutput: (bytes) => end.write(Buffer.from(bytes, "latin1")),
      keyNames: new Map(
        [...Object.entries(KEY_SEQUENCES), ...PF_KEYS].map(([name, sent]) => [sent, name.replace(/^F/, "PF")]),
      ),
      onTaken: () => onTaken(),
    });
    yield* stop();
  }
  const live: Live = new Live(host, {
    start(room) {
      const machine = assemble(main, room);
      machine.settle(machine.kernel.clock.cyclesPerTick);
      return machine;
    },
    ascii,
    atEnd: "wait for a key",
    hints: HINTS,
    lend: (key) => (end.takesKeys || key === "F5" ? keysOfProgram(key, live.machine.focus) : undefined),
    needsRows: size.rows,
  });
  let greeting: NodeJS.Timeout | undefined;
  if (process.stdout.rows === size.rows) {
    live.tell({ text: "F5 raises the handheld. To quit, press F12 and then q, or:" });
    greeting = setTimeout(() => live.tell(undefined), GREETING_MS);
  }

  async function pump(): Promise<number> {
    for await (const data of end.output) {
      await new Promise<void>((resolve) => {
        onTaken = resolve;
        live.send({ kind: "data", dev: FEED, data });
      });
    }
    const failure = end.failure();
    clearTimeout(greeting);
    live.tell(failure === undefined ? undefined : { text: failure, isBad: true });
    live.send({ kind: "data", dev: FEED, data: undefined });
    return live.ended;
  }
  return Promise.race([live.ended, pump()]).finally(() => live.quit());
}
