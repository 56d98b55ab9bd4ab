// Machines with chips, live under `xinuwin run` in a pseudo-terminal.

import { atLeast, CLI, compare, inTurns, scratch } from "./measure.ts";
import { launch, whileIdle } from "./terminal.ts";

const SECONDS = 3;
/** Nothing else prints these letters. */
const [START, END] = ["Ā", "ā"];

/** The stream outlasts the run. `END` comes only if the driver has read it at the line's speed, 11,520 bytes a second. */
const POLLER = `import * as x from "xinuwin";
export default function* main() {
  const far = yield* x.plug(x.UART);
  for (const [port, byte] of [[0x3fb, 0x80], [0x3f8, 1], [0x3f9, 0], [0x3fb, 0x03]]) yield* x.outb(port, byte);
  let bytes = 0;
  yield* x.resume(yield* x.create(function* () {
    for (;;) if ((yield* x.inb(0x3fd)) & 0x01) { yield* x.inb(0x3f8); bytes++; }
  }, 10));
  yield* x.write(far, "x".repeat(60_000));
  yield* x.sleep(1);
  yield* x.printf("${START}");
  bytes = 0;
  yield* x.sleep(${SECONDS});
  if (bytes > ${11_500 * SECONDS}) yield* x.printf("${END}");
}`;

export async function polling() {
  const program = scratch("poller.ts", POLLER);
  async function pace() {
    const { see, end } = launch([process.execPath, CLI, "run", program]);
    try {
      await see(START);
      const began = performance.now();
      await see(END);
      return (1000 * SECONDS) / (performance.now() - began);
    } finally {
      await end();
    }
  }
  const [seconds] = await inTurns([pace], 5);
  compare("A driver that polls without pause, live", "s of machine time", seconds, "wall time", 1, atLeast(0.95));
}

/** Both drivers have worked, and a process waits for the next byte. */
const WITH_CHIPS = `
  const far = yield* x.plug(x.UART);
  yield* x.plug(x.ATA);
  const [com, disk] = [yield* x.openCom("115200,8N1"), yield* x.openDisk()];
  yield* x.write(far, "a");
  if ((yield* x.getc(com)) !== 97 || (yield* x.control(disk, x.DSKREAD, 7)) === x.SYSERR) return;
  yield* x.resume(yield* x.create(function* () { yield* x.getc(com); }));`;

export async function chips() {
  const wakes = (setUp) => async () => {
    const body = `${setUp} yield* x.printf("${START}"); yield* x.getc(x.CONSOLE);`;
    const program = scratch("idle.ts", `import * as x from "xinuwin"; export default function* main() { ${body} }`);
    return (await whileIdle(["run", program], START)).wakes;
  };
  const [plugged, bare] = await inTurns([wakes(WITH_CHIPS), wakes("")], 3);
  const verdict = plugged <= bare ? "met" : "**missed**";
  console.log(
    `| Five idle seconds with a UART and a disk | ${plugged} callbacks | no chips: ${bare} | | no more: ${verdict} |`,
  );
}
