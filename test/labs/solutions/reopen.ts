import { type Driver, fail, screate, sdelete, wait } from "xinuwin";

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
    const { osem } = slot;
    yield* wait(osem);
    if (!slot.isOpen || slot.osem !== osem) return yield* fail("the window was closed");
    slot.text += String.fromCodePoint(ch);
  },
};
