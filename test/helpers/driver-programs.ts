// Random programs whose processes share our drivers. Each process keeps some of its answers, and throws others away.

import fc from "fast-check";
import { parseScript } from "../../devices/tty/script.ts";

const keep = (call) => `seen[me].push(yield* x.${call});`;
const drop = (call) => `yield* x.${call};`;
const either = (call) => [keep(call), drop(call)];
const KILL = drop("kill(pids[(me + 1) % pids.length])");

/** For each family of drivers: how `main` opens them, what a process may do, what is asked at the end, and key scripts. */
const FAMILIES = {
  "a window's output": {
    opens: `win = yield* x.open(x.CONSOLE, "#0,0:9,3"); yield* x.control(win, x.TCFOCUS);`,
    statements: [
      ...[`putc(win, 65 + me)`, `write(win, "ab\\n".repeat(me))`, `write(win, "w".repeat(63 + me))`].map(drop),
      ...[`write(win, bytes)`, `control(win, x.TCDRAIN)`, `control(win, x.TCCURSOR, me, 1)`].map(keep),
      ...[`control(win, x.TCHOLD, true)`, `control(win, x.TCHOLD, false)`, `control(win, x.TCZOOM)`].map(drop),
      ...[`close(win)`, `open(x.CONSOLE, "#0,0:9,3")`, `control(win, x.TCSIZE)`, `control(win, x.TCWAITSIZE)`].map(
        keep,
      ),
      `seen[me].push((yield* x.control(win, x.TCINFO)).cursor);`,
      "bytes[0] = 10;",
      KILL,
    ],
    keys: ["", "<Ctrl-S><Ctrl-Q>", "a<Backspace>", "<Zoom>"],
  },
  "a window's input": {
    opens: `win = yield* x.open(x.CONSOLE, "#0,0:9,3"); yield* x.control(win, x.TCFOCUS);
      yield* x.control(win, x.TCMODEK);`,
    statements: [
      ...[`getc(win)`, `read(win, 2)`, `read(win, 0)`, `control(win, x.TCNEXTC)`, `readKey(win)`].flatMap(either),
      ...[`control(win, x.TCMODER)`, `control(win, x.TCMODEC)`, `control(win, x.TCNOECHO)`, `close(win)`].map(drop),
      drop(`control(x.CONSOLE, x.TCFOCUS)`),
      keep(`control(win, x.TCICHARS)`),
      KILL,
    ],
    keys: ["abc", "ab<Enter>", "a<Backspace>b<Enter>", "a<Up>"],
  },
  BBL: {
    opens: `win = yield* x.open(x.CONSOLE, "#0,0:39,9"); dev = yield* x.open(x.BBL, win);`,
    statements: [
      ...[`"a"`, `"\\n"`, `"\\f"`, `"\\v"`, `"\\t"`, `"1"`, `"9"`].map((text) => drop(`write(dev, ${text})`)),
      ...[`control(dev, x.BBLINFO)`, `control(dev, x.BBLLINE, 1)`, `control(dev, x.BBLMODE, 1)`].map(keep),
      ...[`control(dev, x.BBLFIT, { cols: 2 }, "z")`, `control(dev, x.BBLFILL, {}, "z")`, `close(dev)`].map(drop),
      ...[`control(win, x.TCHOLD, true)`, `control(win, x.TCHOLD, false)`, `control(win, x.TCZOOM)`].map(drop),
      drop(`close(win)`),
      KILL,
    ],
    keys: [""],
  },
  SERIAL: {
    opens: `dev = yield* x.open(x.SERIAL, "1200", { size: 16, xonxoff: true, high: 2, low: 1 });
      far = yield* x.control(dev, x.SERPEER); yield* x.write(far, "pq");`,
    statements: [
      ...[`getc(dev)`, `read(dev, 2)`, `read(dev, 0)`, `getc(far)`].flatMap(either),
      ...[`putc(far, 65 + me)`, `write(far, "ab")`, `write(dev, bytes)`, `close(dev)`].map(drop),
      keep(`control(dev, x.TCICHARS)`),
      "bytes[1] = 10;",
      KILL,
    ],
    keys: [""],
  },
  "the COM port": {
    opens: `far = yield* x.plug(x.UART); dev = yield* x.openCom("115200", { size: 2, trigger: 1 });
      yield* x.write(far, "pq");`,
    statements: [
      ...[`getc(dev)`, `read(dev, 2)`, `read(dev, 0)`, `getc(far)`, `read(far, 2)`].flatMap(either),
      ...[`putc(far, 65 + me)`, `putc(dev, 65 + me)`, `write(dev, "aaab")`, `write(dev, bytes)`].map(drop),
      ...[`control(dev, x.TCDRAIN)`, `control(far, x.UARTDRAIN)`, `close(dev)`].map(drop),
      keep(`control(dev, x.TCICHARS)`),
      KILL,
    ],
    keys: [""],
  },
  "the disk": {
    opens: `far = yield* x.plug(x.ATA); dev = yield* x.openDisk();`,
    statements: [
      ...[1, "me"].map((block) => `seen[me].push((yield* x.control(dev, x.DSKREAD, ${block}))[0]);`),
      ...[1, "me"].map((block) => drop(`control(dev, x.DSKWRITE, ${block}, Uint8Array.of(me + 1))`)),
      ...[`control(dev, x.DSKSYNC)`, `control(dev, x.DSKINFO)`].map(keep),
      ...[`control(far, x.ATAFAIL, 1, 1)`, `control(far, x.ATAFAIL, 1)`].map(drop),
      KILL,
    ],
    keys: [""],
  },
};

export const FAMILY_NAMES = Object.keys(FAMILIES);

/** Each has the source `code`, and a key `script`. A process of priority 120 keeps the windows' servers from running. */
export function driverPrograms(family, size) {
  const { opens, statements, keys } = FAMILIES[family];
  const body = fc.array(fc.constantFrom(...statements), { minLength: 1, maxLength: size });
  const processes = fc.array(fc.tuple(fc.constantFrom(10, 10, 10, 11, 120), body), { minLength: 2, maxLength: 3 });
  return fc.tuple(processes, fc.constantFrom(...keys)).map(([all, typed]) => ({
    script: parseScript(typed),
    code: `var x = require("xinuwin");
let win, dev, far;
const seen = [[], [], []], pids = [], bytes = Uint8Array.of(65, 66);
exports.outcome = () => seen;
exports.default = function* () {
  ${opens}
${all.map(([priority, parts], me) => `  pids.push(yield* x.create(function* (me) { ${parts.join(" ")} }, ${priority}, "p", ${me}));`).join("\n")}
  for (const pid of pids) yield* x.ready(pid);
};`,
  }));
}
