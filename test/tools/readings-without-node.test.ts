import { runInNewContext } from "node:vm";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { ROOT } from "../helpers/command.ts";

// The bytes arrive in pieces through one buffer, which is filled again each time, as a browser's stream may do.
const contents = `
  import { Readings } from "./tools/readings/readings.ts";
  const readings = new Readings({ fields: ["T"], plot: true });
  const buffer = new Uint8Array(500);
  for (let start = 0; start < input.length; start += buffer.length) {
    const piece = input.subarray(start, start + buffer.length);
    buffer.set(piece);
    readings.push(buffer.subarray(0, piece.length));
  }
  readings.end();
  result.push(...readings.snapshot().readings);`;
const options = { stdin: { contents, resolveDir: ROOT }, bundle: true, write: false, platform: "browser" };
const code = buildSync(options).outputFiles[0].text;

const rows = Array.from({ length: 3000 }, (_, n) => `${n};${{ 100: "-7,25", 200: "99,5" }[n] ?? `20,${n % 10}`}`);
const TABLE = ["time;T (°C)", ...rows].join("\r\n");

test.each([
  ["UTF-8", Buffer.from(TABLE)],
  ["UTF-16", Buffer.from(`\ufeff${TABLE}`, "utf16le")],
  ["Latin-1", Buffer.from(TABLE, "latin1")],
])("a table in %s is read where there is no Node", (_, bytes) => {
  const result = [];
  runInNewContext(code, { TextEncoder, TextDecoder, input: new Uint8Array(bytes), result });
  expect(result).toMatchObject([{ name: "T (°C)", value: 20.9, min: -7.25, max: 99.5, isOld: false }]);
});
