// Every parser gets a soup of its own tokens, damaged samples, and very long repeats. It must give a result or
// a refusal in words: never throw, hang, or keep more and more.

import { gzipSync } from "node:zlib";
import fc from "fast-check";
import * as sucrase from "sucrase";
import { expect, test } from "vitest";
import * as x from "xinuwin";
import { desktop } from "../apps/shell/desktop.ts";
import { expandEscapes, parseLine } from "../apps/shell/parse.ts";
import { toFont } from "../devices/bbl/font.ts";
import { parseSettings } from "../devices/serial/settings.ts";
import { lwattr } from "../devices/tty/lwattr.ts";
import { lwbord } from "../devices/tty/lwbord.ts";
import { parseScript } from "../devices/tty/script.ts";
import { Emulator } from "../devices/vt100/emulator.ts";
import { UsageError } from "../diagnosis/errors.ts";
import { host } from "../hosts/node/host.ts";
import { parseFont } from "../hosts/node/lecture/fonts.ts";
import { fromFragment, toFragment } from "../hosts/web/page/work/links.ts";
import { format } from "../kernel/format.ts";
import { Refusal } from "../kernel/reasons.ts";
import { lineStartsOf } from "../languages/typescript/positions.ts";
import { translatorWith } from "../languages/typescript/translate/translate.ts";
import { Readings } from "../tools/readings/readings.ts";
import { formatHeader, formatInput, VERSION } from "../tools/recording/format.ts";
import { parseRecording } from "../tools/recording/parse.ts";
import { effort, SEED } from "./helpers/effort.ts";
import { checkKernel } from "./helpers/invariants.ts";
import { complete, start } from "./helpers/machine.ts";

const HANG_MS = 60_000;
const NUMBERS = ["0", "1", "2", "9", "24", "79", "-1", "1.5", "65536", "4294967296", "1e99", "9".repeat(400)];
const ODD = [..." \t\r\n\0\x1b\\\"'", "界", "😀", "\u0301", "\ud800", "\ufeff", "__proto__", "constructor"];

/** Texts made of `tokens`, and of `samples` with pieces put in and cut out. A part may be repeated to `length`. */
function texts(tokens, samples, length = 60_000) {
  const noise = fc.oneof(fc.constantFrom(...ODD), fc.string({ unit: "binary", maxLength: 2 }));
  const token = fc.oneof({ weight: 8, arbitrary: fc.constantFrom(...tokens) }, fc.constantFrom(...NUMBERS), noise);
  const soup = (maxLength) => fc.array(token, { maxLength, size: "max" }).map((parts) => parts.join(""));
  const edit = (piece) =>
    fc.tuple(fc.constantFrom(...samples), fc.nat(), fc.nat(2), piece).map(([sample, place, cut, added]) => {
      const at = place % (sample.length + 1);
      return sample.slice(0, at) + added + sample.slice(at + cut);
    });
  const long = soup(3).map((part) => part.repeat(Math.ceil(length / (part.length || 1))));
  return fc.oneof({ weight: 4, arbitrary: soup(40) }, { weight: 5, arbitrary: edit(soup(2)) }, edit(long));
}

/** `check` returns whether the input was accepted. A fuzzer that never gets past the door would prove nothing. */
function fuzz(name, inputs, check, runs = 500) {
  test(name, () => {
    let accepted = 0;
    const property = fc.property(inputs, (input) => {
      const isInTime = host.endsInTime(() => {
        if (check(input)) accepted++;
      }, HANG_MS);
      expect(isInTime).toBe(true);
    });
    fc.assert(property, { seed: SEED, numRuns: effort(runs, 40 * runs) });
    expect(accepted).toBeGreaterThan(5);
  });
}

/** Whether a result is a reason. One must be a short line. */
function isRefusal(result) {
  if (typeof result === "string") expect(result).toMatch(/^[^\n]{10,500}$/);
  return typeof result === "string";
}

/** The bytes that it takes to store all the data that a value holds. */
function weightOf(value) {
  const seen = new Set();
  let weight = 0;
  for (const left = [value]; left.length > 0; ) {
    const item = left.pop();
    if (typeof item !== "object") weight += typeof item === "string" ? item.length : 8;
    else if (ArrayBuffer.isView(item)) weight += item.byteLength;
    else if (item && !seen.has(item) && seen.add(item))
      for (const part of item instanceof Map || item instanceof Set ? item : Object.values(item)) left.push(part);
  }
  return weight;
}

fuzz("border strings", texts([..."#,: "], ["#10,4:30,20", "0, 0 : 79, 24"]), (text) => {
  const result = lwbord(text, { cols: 80, rows: 25 });
  if (isRefusal(result)) return false;
  const { col, row, cols, rows } = result.frame;
  expect(Math.min(col, row, cols - 1, rows - 1, 80 - col - cols, 25 - row - rows)).toBeGreaterThanOrEqual(0);
  return true;
});

fuzz("attribute strings", texts([..."+-?*/ 7", "red", "BLU", "White"], ["+yel/blu", "Red / White"]), (text) => {
  const result = lwattr(text, 7);
  if (!isRefusal(result)) expect(result & 0xff).toBe(result);
  return !isRefusal(result);
});

fuzz("line settings", texts([..."8N1E,- ", "9600"], ["98N1", "9600,8N1", "19200"]), (text) => {
  const result = parseSettings(text);
  if (!isRefusal(result)) expect(result.baud).toBeLessThanOrEqual(230_400);
  return !isRefusal(result);
});

const values = fc.oneof(
  fc.nat(99),
  fc.double(),
  fc.anything({ withBigInt: true, withNullPrototype: true, maxDepth: 1 }),
);
const formats = texts([..."%%%-+0 *.ldiuxXobfecs", "%d", "%s", "%8.3f"], ["%-5d|%08.2f %s", "%*.*s %c%%"]);
fuzz("printf formats", fc.tuple(formats, fc.array(values, { maxLength: 12 })), ([template, args]) => {
  try {
    expect(format(template, args).length).toBeLessThanOrEqual(template.length + 11_000 * args.length);
    return true;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return !isRefusal(error.text);
  }
});

const scripts = texts([..."<>^a", "<F1>", "<Wait ", "<Ctrl-", "<lt>", "<Alt-"], ["<F1>hi<Enter><Wait 100><Ctrl-S>"]);
fuzz("key scripts", scripts, (text) => {
  const steps = parseScript(text);
  if (!isRefusal(steps)) expect(steps.length).toBeLessThanOrEqual(text.length);
  return !isRefusal(steps);
});

const bblStreams = texts([..."\f\b\r\n\v\t\x0e\x10012a°"], ["\f21.5\v1\t2\x0e1\x10\f°C"], 20_000);
const bblCases = fc.tuple(fc.array(bblStreams, { maxLength: 4 }), fc.constantFrom("full", "half", "quad", "braille"));
fuzz(
  "BBL streams",
  bblCases,
  ([streams, pixels]) => {
    const machine = complete(function* () {
      const big = yield* x.open(x.BBL, yield* x.open(x.CONSOLE, "#0,0:49,17"), { pixels });
      for (const [index, text] of streams.entries())
        expect(yield* x.write(big, index % 2 ? Buffer.from(text) : text)).toBe(x.OK);
      const { col, row, cols, rows } = yield* x.control(big, x.BBLINFO);
      expect(Math.min(col, row, cols - col, rows - 1 - row)).toBeGreaterThanOrEqual(0);
    });
    expect(machine.screen.lines()[8]).toMatch(/^║.{48}║ +$/);
    expect(weightOf([...machine.kernel.devtab.values()].at(-1).state.board)).toBeLessThan(100_000);
    return true;
  },
  150,
);

const vtTokens = [
  ..."\r\n\b\t\x0e\x18\x07;;?ABCDHJKLMPSTX@cdghlmnrx78 ",
  "\x1b[",
  "\x1b[",
  "\x1b[",
  "\x1b",
  "\x1b]",
  "\x1bP",
];
const vtStreams = texts(
  [
    ...vtTokens,
    "\x1b#8",
    "\x1b#6",
    "\x1b[?3h",
    "\x1b[?2l",
    "\x1bY",
    "\x1b<",
    "\x1b[?1049h",
    "\x1b[9b",
    "\x1bN",
    "\x1b(0",
    "界",
    "\u0301",
  ],
  ["\x1b[2;4r\x1b[?6;7h\x1b[4h\x1b[1;44mtext\x1b[6n"],
);
const vtSize = fc.record({ cols: fc.integer({ min: 1, max: 20 }), rows: fc.integer({ min: 1, max: 6 }) });
fuzz(
  "VT100 streams",
  fc.tuple(vtStreams, vtSize, fc.uint8Array(), fc.integer({ min: 1, max: 9 })),
  ([text, size, junk, piece]) => {
    const bytes = Buffer.concat([junk, Buffer.from(text)]);
    const [whole, split] = [new Emulator(size), new Emulator(size)];
    whole.write(bytes);
    for (let at = 0; at < bytes.length; at += piece) split.write(bytes.subarray(at, at + piece));
    const rowsOf = ({ image }) => image.lines.map((_, row) => image.text(row));
    expect([rowsOf(split), split.cursor, split.replies]).toEqual([rowsOf(whole), whole.cursor, whole.replies]);
    const { row, col, lines } = whole.image;
    expect(
      Math.min(
        row,
        col,
        size.rows - 1 - row,
        ...[col, ...lines.map(({ length }) => length)].map((n) => whole.image.cols - n),
      ),
    ).toBeGreaterThanOrEqual(0);
    // Two full screens of 132x6 weigh 17,000, and a long input is 60,000.
    expect(weightOf(whole)).toBeLessThan(20_000);
    return true;
  },
);

const psf2 = Buffer.from(new Uint32Array([0x864ab572, 0, 32, 1, 2, 8, 8, 8]).buffer);
const FONTS = [
  Buffer.alloc(2048, 0x55),
  Buffer.concat([Buffer.from([0x36, 4, 2, 1]), Buffer.alloc(256, 1), Buffer.from("a\uffff".repeat(256), "utf16le")]),
  Buffer.concat([psf2, Buffer.alloc(16, 1), Buffer.from("a\xff?\xfeb\xff", "latin1")]),
];
const damage = fc.array(fc.tuple(fc.oneof(fc.nat(32), fc.nat()), fc.oneof(fc.nat(255), fc.nat(9))), { maxLength: 3 });
fuzz("fonts", fc.tuple(fc.constantFrom(...FONTS), damage, fc.nat(99), fc.nat(2)), ([sample, changes, cut, zip]) => {
  const bytes = Buffer.from(zip === 1 ? gzipSync(sample) : sample);
  for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
  const kept = cut < 40 ? bytes.subarray(0, cut % 2 ? cut : -cut) : bytes;
  const font = parseFont(zip === 2 ? gzipSync(kept) : kept);
  if (!isRefusal(font)) expect(toFont(font)).toEqual(font);
  return !isRefusal(font);
});

const lines = texts(
  [...'\n\n\n\r\f,;\t".:=-e ', "21.5", "T", "°C", "\x1b[1m", "\x1b]"],
  ['Run 3\ntime;"T"\n1;21,5\n2;22,5\n'],
  200_000,
);
const reading = fc.record({
  fields: fc.constantFrom([], [2], [1, "T"]),
  decimals: fc.constantFrom(undefined, 0, 20),
  plot: fc.boolean(),
});
fuzz(
  "readings",
  fc.tuple(lines, reading, fc.constantFrom("utf8", "latin1", "utf16le"), fc.nat(50)),
  ([text, options, encoding, at]) => {
    const readings = new Readings(options);
    const bytes = Buffer.from(encoding === "utf16le" ? `\ufeff${text}` : text, encoding);
    for (const part of [bytes.subarray(0, at), bytes.subarray(at)]) readings.push(part);
    const early = readings.snapshot(true);
    readings.end();
    const shown = [...early.readings, ...readings.snapshot().readings].map((each) => each.text ?? "");
    expect(shown.join("")).not.toMatch(/[^\P{Cc}\t]/u);
    expect(weightOf(readings)).toBeLessThan(1_000_000);
    return shown.some(Boolean);
  },
  200,
);

const RECORDING = `xinuwin recording 1\ndesktop "banner"\nmachine 80,25,1,0,10000\n5 key "F1"\n6 paste "a"\n7 mouse "press",1,2\n8 size 90,30\n8 tick 2\n9 time 0\n9 listed "a.ts"\n9 end 0,"0"\n`;
const WITH_SOURCE = `xinuwin recording 2\nrelease "1","n"\nlab "c"\nmachine 80,25,1,0,0\nsource 0,"p.ts",".."\nfile 0,"p.ts",2\ntext "a"\ntext ""\nimport 0,"p.ts","./p","p.ts"\nsource 1,"c.ts","3f"\nfile 1,"c.ts",1\ntext ""\n4 loaded 1\n8 tick 2\n9 end 1,"0"\n`;
const EXPLORED = `xinuwin recording 3\nrelease "1","n"\nprogram\npreempt\nexplored\nmachine 80,25,1,0,10000\nsource 0,"p.ts",".."\nfile 0,"p.ts",1\ntext ""\n8 delay 950\n990 end 1,"0"\n`;
const recordingTokens = [
  ...'\n ,"[]{}',
  "delay",
  "explored",
  "key",
  "end",
  "machine",
  "tick",
  "null",
  "\n9 ",
  "file",
  "text",
  "source",
];
fuzz("recordings", texts(recordingTokens, [RECORDING, WITH_SOURCE, EXPLORED]), (text) => {
  let recording;
  try {
    recording = parseRecording(text, "r.rec");
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return !isRefusal(error.message);
  }
  const again = parseRecording(
    formatHeader(
      { release: "", engine: "" },
      { options: recording.options, version: VERSION, subject: { kind: "desktop", demos: [] } },
    ) + recording.inputs.map(formatInput).join(""),
    "r.rec",
  );
  expect(again.inputs).toEqual(recording.inputs);
  return true;
});

const COMMANDS = [
  "ps",
  "sem",
  "devs",
  "windows",
  "run",
  "kill",
  "suspend",
  "resume",
  "chprio",
  "close",
  "echo",
  "big",
  "tile",
  "help",
];
const WORDS = ["bbl1", "tty1", "banner", "clock", "main", "keyboard", "\\f", "\\x0e", ">", "3", "5", "15"];
const SHELL_LINES = ["echo \\fHi > bbl1", 'big "a b"', "chprio banner 30", "kill 5", "run clock", "close 1"];
const shellLines = texts(
  [...COMMANDS, ...WORDS].map((word) => `${word} `),
  SHELL_LINES,
);
fuzz("shell lines", shellLines, (line) => {
  expect(expandEscapes(line).length).toBeLessThanOrEqual(line.length);
  return !isRefusal(parseLine(line));
});

const word = fc.constantFrom(...WORDS, ...NUMBERS, ...ODD, "\x1b[A");
const command = fc
  .tuple(fc.constantFrom(...COMMANDS), fc.array(word, { maxLength: 3 }))
  .map((parts) => parts.flat().join(" "));
fuzz(
  "lines typed at a running shell",
  fc.array(
    fc.oneof(
      command,
      shellLines.map((line) => line.slice(0, 1200)),
    ),
    { maxLength: 6 },
  ),
  (typed) => {
    const machine = start(() => desktop(["banner"], { list: () => [], load: () => "there is no such file" }));
    for (const line of typed) {
      machine.press("F10");
      machine.type(`${line}\r`);
      machine.tick(2);
    }
    expect(machine.faults.map(({ text }) => text)).toEqual([]);
    checkKernel(machine.kernel);
    return true;
  },
  50,
);

fuzz(
  "the page's compiler",
  texts(
    'import export default from as * { } ( ) ; , = => . enum type function* yield class "a" a /* */ // ` ${ console'
      .split(" ")
      .map((word) => `${word} `),
    [
      'import a, { b as c } from "./a.ts"\nexport enum E { A }\nexport default function* () { yield* c(a, E.A, { a }) }',
    ],
    3000,
  ),
  (source) => {
    const result = translatorWith(() => sucrase)(source, "a.ts", { console: "ours.console" });
    if ("problem" in result)
      expect(result).toMatchObject({ problem: expect.stringMatching(/\w/), line: expect.any(Number) });
    else expect(JSON.parse(result.map).mappings.split(";")).toHaveLength(lineStartsOf(result.code).length);
    return "code" in result;
  },
);

test("a link gives what was put in it, or a refusal", async () => {
  const document = { title: "t", entry: "a.ts", files: [["a.ts", "// é😀\n"]] };
  const good = await toFragment({ document }, false);
  const payloads = texts([..."{}[],:", '"files"', '"entry"', "null"], [JSON.stringify({ version: 1, document })]);
  const refusal = (error) => void expect(error instanceof UsageError && isRefusal(error.message)).toBe(true);
  let accepted = 0;
  const property = fc.asyncProperty(texts([..."A-_%&=."], [good]), payloads, async (damaged, payload) => {
    const same = await fromFragment(damaged).catch(refusal);
    if (same) expect(same).toEqual({ document });
    const other = await fromFragment(`#link=${gzipSync(payload).toString("base64url")}`).catch(refusal);
    if (other) expect(new Map(other.document.files).has(other.document.entry)).toBe(true);
    accepted += Number(Boolean(same && other));
  });
  await fc.assert(property, { seed: SEED, numRuns: effort(500, 20_000) });
  expect(accepted).toBeGreaterThan(0);
  expect(await fromFragment(`${good.slice(0, 40)}%0D%0A%20${good.slice(40)}).`)).toEqual({ document });
});
