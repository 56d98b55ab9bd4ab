// The program of `xinuwin vt100`: a VT100 on a serial line, its image in one window and the handheld in another.

import * as x from "xinuwin";
import { installFeed } from "../feed.ts";
import { borderOf, cornersOf, HANDHELD, type Size, visibleSize } from "../layout.ts";

/** How far each arrow moves the handheld's view, in columns and rows. */
const PANS: Record<string, [number, number]> = { Left: [-4, 0], Right: [4, 0], Up: [0, -2], Down: [0, 2] };

const FLOW_CONTROL = ["\x11", "\x13"];

export interface TerminalOptions {
  settings: string;
  xonxoff: boolean;
  addlf: boolean;
  answerback: string;
  size: Size;
  title: string;
  /** The names of the keys that a raw window gives as escape sequences. */
  keyNames: Map<string, string>;
  /** The far end's side of the line. Each character is a byte. */
  onOutput(bytes: string): void;
  /** All that was fed is in the line's ring, and there is room for more. */
  onTaken(): void;
}

/** The feed brings the far end's bytes, and then nothing once it has ended. Returns when all are on the screen. */
export function* terminal(options: TerminalOptions): x.Call {
  const { settings, xonxoff, addlf, answerback, size, title, keyNames, onOutput, onTaken } = options;
  const self = yield* x.getpid();
  yield* installFeed((bytes: Uint8Array | undefined) => x.sendf(self, bytes));
  const line = yield* x.open(x.SERIAL, settings, { xonxoff, size: 1024 });
  const far = yield* x.control(line, x.SERPEER);
  const vt = yield* x.open(x.VT100, line, { ...size, addlf, answerback });
  const image = yield* x.open(x.CONSOLE, "0,0:0,0");
  const small = yield* x.open(x.CONSOLE, borderOf({ col: 0, row: 0, ...HANDHELD }), "+grn/blk");
  const links = yield* x.open(x.LINKS, small, vt);
  let arrangedFor = size.cols;
  const view = { col: 0, row: 0, followsCursor: true };
  yield* x.control(small, x.TCTITLE, "Links");
  yield* x.control(image, x.TCMODER);
  yield* x.control(image, x.TCFOCUS);

  /** Side by side if there is room; if not, the handheld lies under the image until it is given the keyboard. */
  function* arrange(): x.Call {
    const size: Size = Object(yield* x.control(vt, x.VTSIZE));
    arrangedFor = size.cols;
    const visible = yield* visibleSize();
    const screen = { cols: Math.max(visible.cols, 80), rows: Math.max(visible.rows, 25) };
    const edge = screen.cols >= size.cols + 2 + HANDHELD.cols && visible.rows >= size.rows + 2 ? 2 : 0;
    const frame = {
      col: 0,
      row: 0,
      cols: Math.min(size.cols + edge, screen.cols),
      rows: Math.min(size.rows + edge, screen.rows),
    };
    yield* x.control(image, x.TCPLACE, (edge ? "#" : "") + cornersOf(frame));
    yield* x.control(
      small,
      x.TCPLACE,
      borderOf({ col: Math.min(frame.cols, screen.cols - HANDHELD.cols), row: 0, ...HANDHELD }),
    );
    yield* x.control(vt, x.VTPAINT, image, view);
  }

  function* resizer(): x.Call {
    for (let resizes = -1; ; yield* arrange()) resizes = yield* x.control(x.CONSOLE, x.TCWAITSIZE, resizes);
  }

  function* painter(): x.Call {
    for (let version = -1; ; yield* x.sleept(2)) {
      version = yield* x.control(vt, x.VTWAIT, version);
      if (Object(yield* x.control(vt, x.VTSIZE)).cols !== arrangedFor) yield* arrange();
      const { overruns } = Object(yield* x.control(line, x.SERINFO));
      yield* x.control(image, x.TCTITLE, `${title}, ${settings}${overruns ? `, ${overruns} bytes overrun` : ""}`);
      yield* x.control(vt, x.VTPAINT, image, view);
    }
  }

  function* keyboard(win: number): x.Call {
    for (let key = yield* x.readKey(win); key !== undefined; key = yield* x.readKey(win)) {
      const name = keyNames.get(key);
      const step = win === small ? PANS[name ?? ""] : undefined;
      if (step) yield* x.control(links, x.LINKSPAN, ...step);
      else if (name) yield* x.control(vt, x.VTKEY, name);
      else if (xonxoff && FLOW_CONTROL.includes(key)) yield* passBy(key);
      else if (!key.startsWith("\x1b[<")) yield* x.write(vt, key);
    }
  }

  /** On the line, its far end would take these keys for flow control. They are the program's, so they go round it. */
  function* passBy(key: string): x.Call {
    while (Object(yield* x.control(line, x.SERINFO)).unsent > 0) yield* x.sleept(1);
    yield* x.sleep(0.03 + 12 / Object(yield* x.control(line, x.SERINFO)).baud);
    onOutput(key);
  }

  function* uplink(): x.Call {
    for (;;) onOutput(`${yield* x.read(far, 1)}${yield* x.read(far, 0)}`);
  }

  for (const body of [resizer, painter, uplink]) yield* x.resume(yield* x.create(body, 30));
  for (const win of [image, small]) yield* x.resume(yield* x.create(keyboard, 30, "keyboard", win));

  for (let bytes = yield* x.receive<Uint8Array | undefined>(); bytes; bytes = yield* x.receive()) {
    yield* x.write(far, bytes);
    onTaken();
  }
  while (Object(yield* x.control(far, x.SERINFO)).unsent > 0) yield* x.sleept(1);
  // The last byte is still in the chip, and then needs a tick to be parsed and another to be drawn.
  yield* x.sleep(0.1 + 12 / Object(yield* x.control(far, x.SERINFO)).baud);
}
