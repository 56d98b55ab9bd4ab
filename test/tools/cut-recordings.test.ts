// A recording whose end is missing: its run was killed, or the file was cut short.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseRecording } from "../../tools/recording/parse.ts";
import { expectRefusal, folder, program, ROOT, xinuwin } from "../helpers/command.ts";

const NO_END = "the recording's end is missing";
const stored = (name) => readFileSync(join(ROOT, "test/fixtures/recordings", name), "utf8");
const withoutEnd = (text) => text.replace(/\d+ end .*\n$/, "");
const replay = (text, files) => xinuwin(["replay", "r.rec", "--trust"], { cwd: folder({ ...files, "r.rec": text }) });

async function recordingOf(body, ...flags) {
  const cwd = folder({ "p.ts": program(body) });
  const { status } = await xinuwin(["run", "p.ts", "--record", "r.rec", ...flags], { cwd });
  return { status, text: readFileSync(join(cwd, "r.rec"), "utf8") };
}

test.each([
  ["at a line's end", ""],
  ["in a cycle's number", "50"],
  ["in a word", "500000 ke"],
  ["in a text", '500000 key "'],
  ["in the last line", '500000 end 1,"12'],
])("a failure that is cut off %s is reached all the same, and gives status 1", async (_, half) => {
  const body = 'yield* x.printf("got %s", yield* x.read(0, 2)); yield* x.sleep(1); throw new Error("late");';
  const { status, text } = await recordingOf(body, "--keys", "ab<Enter>");
  expect(status).toBe(1);
  expect(await replay(withoutEnd(text) + half)).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("got ab"),
    stderr: expect.stringMatching(/end is missing.*with no more input, the program fails\n.*Error: late\n$/),
  });
});

test.each([
  ["ends well", 'yield* x.sleep(1); yield* x.printf("later");'],
  ["waits for a key", 'yield* x.getc(0); throw new Error("late");'],
  ["sleeps for ever", 'for (;;) { yield* x.sleep(1); yield* x.printf("later"); }'],
  ["works for ever", "for (;;) yield* x.getpid();"],
  ["fails after more than a minute", 'yield* x.sleep(61); throw new Error("late");'],
])("a killed run that %s stops at its last input, and keeps the status 0 of the releases", async (_, rest) => {
  const body = `yield* x.printf("got %s", yield* x.read(0, 3)); ${rest}`;
  const { text } = await recordingOf(body, "--keys", "ab<Enter>", "--ticks", "5");
  const { status, lines, stderr } = await replay(withoutEnd(text));
  expect([status, lines.join(" ").trim(), stderr]).toEqual([
    0,
    "ab got ab",
    `xinuwin: ${NO_END} (its run was killed, or the file was cut short); how the run ended is not known\n`,
  ]);
});

test("a fault in the part that is left gives status 1", async () => {
  const { status, stderr } = await replay(withoutEnd(stored("2/explored/race.rec")));
  expect([status, stderr]).toEqual([1, expect.stringMatching(/end is missing.*\n.*AssertionError/)]);
});

test("a schedule that has lost its interrupt is called neither a success nor a failure", async () => {
  const { status, stderr } = await replay(stored("2/explored/race.rec").replace(/33 tick.*/s, ""));
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/^xinuwin: the recording's end is missing.*not known.*\n$/),
  ]);
});

test("format 1 plays all that it holds", async () => {
  const files = { "tty.ts": stored("1/drivers/tty.ts") };
  const whole = await replay(stored("1/drivers/tty.rec"), files);
  expect(await replay(withoutEnd(stored("1/drivers/tty.rec")), files)).toMatchObject({
    status: 0,
    stdout: whole.stdout,
    stderr: expect.stringMatching(/end is missing.*another release/),
  });
});

test("the desktop plays up to a program whose source is cut off", async () => {
  const { status, stdout, stderr } = await replay(stored("2/shell.rec").replace(/export default.*/s, ""));
  expect([status, stdout, stderr]).toEqual([0, expect.stringContaining("run job.ts"), expect.stringContaining(NO_END)]);
});

test("a program that has lost a file is refused", async () => {
  const text = stored("2/preempt/modules.rec");
  const secondFile = [...text.matchAll(/^file /gm)][1].index;
  expectRefusal(await replay(text.slice(0, secondFile)), /counter\.ts.*end is missing/);
});

test.each(["2/shell.rec", "2/explored/deadlock.rec", "2/preempt/modules.rec", "1/desktop.rec"])(
  "%s, cut after any character, has no end and the input of each whole line, or is refused for that",
  (name) => {
    const text = stored(name);
    const { inputs } = parseRecording(text, name);
    for (let length = text.indexOf("\n"); length < text.trimEnd().length; length++) {
      let cut;
      try {
        cut = parseRecording(text.slice(0, length), name);
      } catch (error) {
        expect(error.message).toContain(NO_END);
        continue;
      }
      const wholeLines = text.slice(0, length).match(/^\d+ (key|paste|mouse|size|tick) .*\n/gm) ?? [];
      expect(cut.end).toBeUndefined();
      expect(JSON.stringify(cut.inputs.slice(0, wholeLines.length))).toBe(
        JSON.stringify(inputs.slice(0, wholeLines.length)),
      );
    }
  },
);

test("a recording that has lost only its last line end is whole", async () => {
  const { text } = await recordingOf('yield* x.printf("whole");');
  expect(await replay(text.trimEnd())).toMatchObject({ status: 0, stderr: "" });
});

test("a killed run that has lost only its last line end keeps its last input", async () => {
  expect((await replay(withoutEnd(stored("2/explored/race.rec")).trimEnd())).status).toBe(1);
});
