import fc from "fast-check";
import { expect, test } from "vitest";
import { textWidth, wrapText } from "xinuwin";
import { wrap } from "../../windows/characters.ts";
import { SEED } from "../helpers/effort.ts";

test.each([
  ["one two three", 7, ["one two", "three"]],
  ["one  two   three ", 8, ["one  two", "three"]],
  ["  one two", 7, ["  one", "two"]],
  ["one two\r\n\nthree", 20, ["one two", "", "three"]],
  ["", 5, [""]],
  ["a teletype", 5, ["a", "telet", "ype"]],
  ["五分 後に 再開", 9, ["五分 後に", "再開"]],
  ["五分後に", 5, ["五分", "後に"]],
  ["e\u0301te\u0301 a\u0300", 5, ["e\u0301te\u0301 a\u0300"]],
  ["ae\u0301b", 2, ["ae\u0301", "b"]],
  ["界a", 1, ["界", "a"]],
])("wrapText breaks %j for %i cells", (text, width, lines) => {
  expect(wrapText(text, width)).toEqual(lines);
});

test("a message keeps a long path whole, so that it can be copied", () => {
  expect(wrap("see labs/ring/driver.ts now", 8)).toEqual(["see", "labs/ring/driver.ts", "now"]);
});

test("every wrapped line fits, and only spaces are lost", () => {
  const texts = fc.string({ unit: fc.constantFrom("a", "b", " ", " ", "\n", "界", "😀", "\u0301"), maxLength: 60 });
  const inkOf = (text) => text.replace(/\s/g, "");
  fc.assert(
    fc.property(texts, fc.integer({ min: 2, max: 12 }), (text, width) => {
      const lines = wrapText(text, width);
      expect(Math.max(...lines.map(textWidth))).toBeLessThanOrEqual(width);
      expect(inkOf(lines.join(""))).toBe(inkOf(text));
    }),
    { seed: SEED, numRuns: 500 },
  );
});
