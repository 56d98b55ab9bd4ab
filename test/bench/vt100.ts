import assert from "node:assert";
import { existsSync, readFileSync } from "node:fs";
import xterm from "@xterm/headless";
import { Emulator } from "../../devices/vt100/emulator.ts";
import { atLeast, compare, times } from "./measure.ts";

const CAPTURES = "../shared/vt100/captures.jsonl";
const SIZE = 2 ** 20;
const LINE = "The five boxing wizards jump quickly, and 1234567890 more wait behind them.";

export async function vt100() {
  const streams = {
    text: `\x1b[H${Array(23).fill(LINE).join("\r\n")}`,
    scrolling: "a short line\r\n",
    clearing: "\x1b[H\x1b[2Ja short line",
  };
  if (existsSync(CAPTURES)) {
    const cases = readFileSync(CAPTURES, "utf8").trim().split("\n");
    streams["real captures"] = cases.map((line) => `\x1bc${JSON.parse(line).input}`).join("");
  } else console.error(`The real captures are left out: there is no ${CAPTURES}.`);

  for (const [name, stream] of Object.entries(streams)) {
    const bytes = Buffer.from(stream.repeat(Math.ceil(SIZE / stream.length)));
    const vt = new Emulator();
    const peer = new xterm.Terminal({ cols: 80, rows: 24, scrollback: 0, allowProposedApi: true, logLevel: "off" });
    // Its public `write` waits for a timer first, which is not the work that is being compared.
    const results = await times(
      () => vt.write(bytes),
      () => peer._core.writeSync(bytes),
    );
    assert.equal(vt.image.text(0).trimEnd(), peer.buffer.active.getLine(0).translateToString().trimEnd());
    const [ours, theirs] = results.map((ms) => bytes.length / ms / 1000);
    compare(`VT100 ${name}`, "MB/s", ours, "@xterm/headless", theirs, atLeast(1));
  }
}
