import {
  type Call,
  close,
  create,
  type Driver,
  fail,
  install,
  open,
  printf,
  resume,
  screate,
  sdelete,
  sleept,
  wait,
  write,
} from "xinuwin";

/** Nothing takes characters out, so a window takes this many and then its writer blocks. */
const ROOM = 2;

export class Slot {
  isOpen = false;
  osem = 0;
  /** What has been written to the window that is open now. */
  text = "";
  #seq = 0;

  get seq(): number {
    return this.#seq;
  }

  set seq(value: number) {
    this.#seq = value & 0xf;
  }
}

export const window: Driver<Slot> = {
  name: "window",

  *open({ dev, state: slot }) {
    if (slot.isOpen) return yield* fail("the slot is in use");
    slot.osem = yield* screate(ROOM, "osem");
    slot.text = "";
    slot.isOpen = true;
    return dev;
  },

  *close({ state: slot }) {
    if (!slot.isOpen) return yield* fail("the window is not open");
    slot.isOpen = false;
    return yield* sdelete(slot.osem);
  },

  *putc({ state: slot }, ch) {
    if (!slot.isOpen) return yield* fail("the window is not open");
    yield* wait(slot.osem);
    if (!slot.isOpen) return yield* fail("the window was closed");
    slot.text += String.fromCodePoint(ch);
  },
};

export default function* main(): Call {
  const slot = new Slot();
  const dev = yield* open(yield* install(window, slot));
  yield* resume(yield* create(() => write(dev, "old"), 10, "writer"));
  yield* sleept(1);
  yield* close(dev);
  yield* open(dev);
  yield* sleept(1);
  yield* printf('The new window holds "%s", and should hold nothing.\n', slot.text);
}
