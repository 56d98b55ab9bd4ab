import { PassThrough } from "node:stream";
import { expect, test } from "vitest";
import { decodeInput } from "../../windows/terminal/keyboard.ts";

function decode(...reads) {
  const input = new PassThrough();
  const events = [];
  decodeInput(input).subscribe((event) => events.push(event.key ?? event));
  for (const read of reads) input.emit("data", Buffer.from(read));
  return events;
}

const oneByOne = (text) => [...Buffer.from(text)].map((byte) => [byte]);
const tilde = (codes) => codes.map((code) => `\x1b[${code}~`);
const F6_TO_F10 = tilde([17, 18, 19, 20, 21]);

test.each([
  ["xterm", [..."PQRS"].map((letter) => `\x1bO${letter}`).concat(tilde([15]), F6_TO_F10)],
  ["rxvt and PuTTY", tilde([11, 12, 13, 14, 15]).concat(F6_TO_F10)],
  ["the Linux console", [..."ABCDE"].map((letter) => `\x1b[[${letter}`).concat(F6_TO_F10)],
])("the function keys of %s, whole or a byte at a time", (_, keys) => {
  const wanted = keys.map((_, index) => `F${index + 1}`);
  expect(decode(...keys)).toEqual(wanted);
  expect(decode(...oneByOne(keys.join("")))).toEqual(wanted);
});

test("characters, Alt-digits, arrows, clicks and marked pastes, a byte at a time", () => {
  expect(
    decode(...oneByOne("é😀\r\x1b3\x1bOA\x1b[1;2C\x1b[<0;12;5M\x1b[<64;1;1M\x1b[200~a\r\n\x1dq\x1b[201~z")),
  ).toEqual([
    ...["é", "😀", "\r", "Alt-3", "Up", "Shift-Right"],
    { kind: "mouse", action: "press", col: 11, row: 4 },
    { kind: "paste", text: "a\r\x1dq" },
    "z",
  ]);
});

test("a key that a slow link has split is one key, and an Esc with nothing after it is another", async () => {
  const input = new PassThrough();
  const keys = [];
  decodeInput(input).subscribe(({ key }) => keys.push(key));
  // The timers of one process fire in order, however busy it is.
  setTimeout(() => input.emit("data", Buffer.from("[15~\x1b")), 100);
  input.emit("data", Buffer.from("\x1b"));
  await expect.poll(() => keys, { timeout: 60_000 }).toEqual(["F5", "\x1b"]);
});
