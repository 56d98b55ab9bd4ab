import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { measure } from "../../apps/lecture/numbers.ts";
import { Readings } from "../../hosts/node/lecture/reader/readings.ts";

function read(input, options = {}, cuts = []) {
  const readings = new Readings({ fields: [], ...options });
  const bytes = Buffer.from(input);
  for (const [index, start] of [0, ...cuts].entries()) readings.push(bytes.subarray(start, cuts[index]));
  readings.end();
  const { updates: _, ...snapshot } = readings.snapshot();
  return snapshot;
}

const everyByte = (input) => Array.from({ length: Buffer.from(input).length }, (_, index) => index);
const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
const TABLE = "time,T °C\n1,20.25\n2,-21.5\n";

describe("input as it really comes gives what clean input gives, however it is cut", () => {
  const options = { fields: [1, 2], plot: true };
  const clean = read(TABLE, options);

  test("clean", () => {
    expect(clean.readings[1]).toMatchObject({
      name: "T °C",
      text: "-21.5",
      value: -21.5,
      min: -21.5,
      max: 20.25,
      isOld: false,
    });
  });

  test.each([
    ["CRLF", TABLE.replaceAll("\n", "\r\n")],
    ["CR", TABLE.replaceAll("\n", "\r")],
    ["form feeds", TABLE.replaceAll("\n", "\f")],
    ["no last line end", TABLE.trim()],
    ["blank lines and padding", "\n \n\ttime , T °C \n\n 1 , 20.25\t\n,\n  2,  -21.5\u00a0\n,,\n \n"],
    ["a BOM", `\ufeff${TABLE}`],
    ["UTF-16", utf16(TABLE)],
    ["big-endian UTF-16", utf16(TABLE).swap16()],
    ["Latin-1", Buffer.from(TABLE, "latin1")],
    [
      "colour codes",
      "\x1b[1mtime,T °C\x1b(B\x1b[m\n\x1b]0;title\x071,\x1b[31m20.25\n\x1b[2K2,\x1b[38;5;1m-21.5\x1b[0m\n",
    ],
    ["quoted fields", '"time","T °C"\n"1","20.25"\n"2", "-21.5"\n'],
    ["quoted decimal commas", 'time,T °C\n1,"20,25"\n2,"-21,5"\n'],
    ["semicolons and decimal commas", "time;T °C\n1;20,25\n2;-21,5\n"],
    ["Excel's sep line", "sep=;\ntime;T °C\n1;20,25\n2;-21,5\n"],
    ["tabs and decimal commas", "time\tT °C\n1\t20,25\n2\t-21,5\n"],
    ["spaces", 'time  "T °C"\n 1   20.25\n 2  -21.5\n'],
    ["a separator at the end", "time,T °C,\n1,20.25,\n2,-21.5,\n"],
    ["a row of units", "time,T °C\ns,°C\n1,20.25\n2,-21.5\n"],
    ["a title", `Cooling curve\n${TABLE}`],
    ["a title with numbers and a comma", `Run 12, 2026-12-21\nExperiment 3\n\n${TABLE}`],
    ["a title from a spreadsheet", `Cooling curve,\n,\n${TABLE}`],
    ["a comma title over semicolons", "Run 5, 2026\ntime;T °C\n1;20,25\n2;-21,5\n"],
    ["a serial line's first noise", Buffer.concat([Buffer.of(0, 0), Buffer.from(TABLE)])],
  ])("%s", (_, input) => {
    expect(read(input, options)).toEqual(clean);
    expect(read(input, options, everyByte(input))).toEqual(clean);
  });
});

test.each([
  ["Windows-1252", Buffer.from([0x96, 0x35, 0x20, 0x80]), [], ["–5 €"]],
  ["a whole line", "first\n  a, b; c \n", [], ["a, b; c"]],
  ["a quoted line", '"21.5"\n', [], ["21.5"]],
  ["a separator inside quotes", '"a,""b""",7\n', [1, 2], ['a,"b"', "7"]],
  ["semicolons without a header", "1,5;2,5\n", [1, 2], ["1.5", "2.5"]],
  ["grouped thousands", 'a;b\n1.234,5;"1,234.5"\n', [1, 2], ["1234.5", "1234.5"]],
  ["a time stamp", "2026-12-21 10:00:01,7.5\n", [2], ["7.5"]],
  ["the Arduino plotter's form", "t:20.5,h:40\n", [2], ["h:40"]],
  ["fields that are words", "door,OPEN\ndoor,SHUT\n", [2], ["SHUT"]],
  ["a field by name", "a,Temp\n1,2\n", ["temp"], ["2"]],
  ["an error among numbers", "1,2\nERR,ERR\n", [2], ["ERR"]],
])("%s", (_, input, fields, wanted) => {
  expect(read(input, { fields }).readings.map(({ text }) => text)).toEqual(wanted);
});

test.each(["1,2\n3\n", "1,2\n3,\n", "1,2\nsensor lost now\n", "1;2\n3,5\n", `1,2\n${"3\n".repeat(50_000)}`])(
  "a line without the field leaves the last reading up, as old (%#)",
  (input) => {
    expect(read(input, { fields: [2] }).readings[0]).toMatchObject({ text: "2", isOld: true });
  },
);

test("a line over 64 KB is skipped, with a notice", () => {
  const [longest, tooLong] = [65_536, 65_537].map((length) => "x".repeat(length));
  expect(read(`1\n${longest}\n`)).toMatchObject({ readings: [{ text: longest }], notice: undefined });
  expect(read(`1\n${tooLong}\n`)).toMatchObject({ readings: [{ text: "1" }], notice: "skipped a line over 64 KB" });
  expect(read(`${tooLong.repeat(5)}\n2`).readings[0].text).toBe("2");
});

test("skipping to the newest lines gives the reading and the width that reading them all gives", () => {
  const line = fc.oneof(
    fc.integer().map((n) => `1,${n}`),
    fc.constantFrom("1", "", "1,x"),
  );
  fc.assert(
    fc.property(fc.array(line, { maxLength: 400, size: "max" }), (lines) => {
      const [some, all] = [false, true].map(
        (plot) => read(`1,2\n${lines.join("\n")}`, { fields: [2], plot }, [4]).readings[0],
      );
      expect([some.text, some.isOld]).toEqual([all.text, all.isOld]);
      if (!lines.includes("1,x")) expect(some.width).toBe(all.width);
    }),
    { seed: 4, numRuns: 100 },
  );
});

test.each([
  ["1.005", 2, "1.01"],
  ["-0.04", 1, "0.0"],
  ["2.5e3", 0, "2500"],
  ["21,56 °C", 1, "21.6 °C"],
  ["CO2: 412.46 ppm", 0, "CO2: 412 ppm"],
  ["12:30", 1, "12:30"],
  ["1.2.3", 1, "1.2.3"],
])("%s to %d places is %s", (text, decimals, wanted) => {
  expect(measure(text, decimals).text).toBe(wanted);
});
