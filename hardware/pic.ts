// The PC's two 8259 interrupt controllers. The master has lines 0 to 7. The slave has 8 to 15, and its
// output is the master's line 2.

import type { Controller, Link } from "./chip.ts";
import { hex } from "./hex.ts";

/** For each chip, its command port and then its data port, which holds the mask. */
const PORTS = [0x20, 0x21, 0xa0, 0xa1];
const CASCADE = 2;

// Commands
const ICW1 = 0x10; // starts the chip afresh; three more bytes of set-up follow, on the data port
const OCW3 = 0x08; // with these:
const POLL = 0x04; //   the next read takes the request
const SELECT = 0x02; //   reads give the IRR, or with the next bit the ISR
const SELECT_ISR = 0x01;
const EOI = 0x20; // ends the most urgent line that is in service; or with the next bit, the one in the low three
const SPECIFIC = 0x40;

/** In the last byte of the set-up. */
const AUTO_EOI = 0x02;
/** In what a poll reads. */
const HAS_REQUEST = 0x80;

interface Pic {
  /** The request register: lines that have risen, and have not been taken. */
  irr: number;
  /** The in-service register: lines that have been taken, and have had no EOI. */
  isr: number;
  mask: number;
  /** How the lines last stood. Only a rise is a request. */
  levels: number;
  setUpBytes: number;
  asksAutoEoi: boolean;
  readsIsr: boolean;
  isPolled: boolean;
}

function newPic(mask: number): Pic {
  return { irr: 0, isr: 0, mask, levels: 0, setUpBytes: 0, asksAutoEoi: false, readsIsr: false, isPolled: false };
}

type Pair = [master: Pic, slave: Pic];

/** The lowest number is the most urgent. With no bit set, this is 8. */
const mostUrgent = (bits: number): number => 31 - Math.clz32((bits | 0x100) & -(bits | 0x100));

function offered({ irr, isr, mask }: Pic): number | undefined {
  const line = mostUrgent(irr & ~mask);
  return line < mostUrgent(isr) ? line : undefined;
}

function setLevel(pic: Pic, line: number, isHigh: boolean): void {
  const bit = 1 << line;
  if (isHigh && !(pic.levels & bit)) pic.irr |= bit;
  pic.levels = isHigh ? pic.levels | bit : pic.levels & ~bit;
}

function acknowledge(pic: Pic): number | undefined {
  const line = offered(pic);
  if (line === undefined) return undefined;
  pic.irr &= ~(1 << line);
  pic.isr |= 1 << line;
  return line;
}

function cascade([master, slave]: Pair): void {
  setLevel(master, CASCADE, offered(slave) !== undefined);
}

function command(pic: Pic, value: number): void {
  if (value & ICW1) Object.assign(pic, newPic(0), { setUpBytes: 3 });
  else if (value & OCW3) {
    pic.isPolled ||= Boolean(value & POLL);
    if (value & SELECT) pic.readsIsr = Boolean(value & SELECT_ISR);
  } else if (value & EOI) pic.isr &= ~(1 << (value & SPECIFIC ? value & 7 : mostUrgent(pic.isr)));
}

/** The lines whose bits are set, in a controller that starts at line `first`. */
function linesIn(bits: number, first: number): string {
  const lines = [0, 1, 2, 3, 4, 5, 6, 7].filter((bit) => bits & (1 << bit)).map((bit) => first + bit);
  return lines.length === 0 ? "" : `line${lines.length > 1 ? "s" : ""} ${lines.join(", ")}`;
}

function bitsOf(prefix: string, first: number): Record<string, (value: number) => string> {
  return {
    [`${prefix}IRR`]: (value) => linesIn(value, first),
    [`${prefix}ISR`]: (value) => linesIn(value, first),
    [`${prefix}mask`]: (value) => (value === 0xff ? "all masked" : `${linesIn(~value, first)} open`),
    [`${prefix}command`]: commandText,
  };
}

function commandText(value: number): string {
  if (value & ICW1) return "start afresh";
  if (value & OCW3) return value & POLL ? "poll" : `read the ${value & SELECT_ISR ? "ISR" : "IRR"}`;
  return value & EOI ? `EOI${value & SPECIFIC ? ` for ${value & 7}` : ""}` : "";
}

export const PIC: Controller<Pair> = {
  name: "pic",
  lines: 16,
  make: () => ({ ports: PORTS, state: [newPic(0xff & ~(1 << CASCADE)), newPic(0xff)] }),
  reserved: (line) =>
    line === CASCADE ? "line 2 is the slave controller's; a card that is wired to it comes in on 9" : undefined,

  read({ state }, index) {
    const pic = state[index >> 1] as Pic;
    if (!pic.isPolled) return index & 1 ? pic.mask : pic.readsIsr ? pic.isr : pic.irr;
    pic.isPolled = false;
    const line = acknowledge(pic);
    cascade(state);
    return line === undefined ? 0 : HAS_REQUEST | line;
  },

  write({ state }, index, value) {
    const pic = state[index >> 1] as Pic;
    if (!(index & 1)) command(pic, value);
    else if (pic.setUpBytes > 0) pic.asksAutoEoi = --pic.setUpBytes === 0 && Boolean(value & AUTO_EOI);
    else pic.mask = value;
    cascade(state);
  },

  setLine(state, line, isHigh) {
    setLevel(state[line >> 3] as Pic, line & 7, isHigh);
    cascade(state);
  },

  isRequesting: ([master]) => offered(master) !== undefined,

  take(state) {
    const [master, slave] = state;
    const line = acknowledge(master);
    if (line !== CASCADE) return line;
    const behind = acknowledge(slave);
    // The slave's request has been masked or polled meanwhile. A PC would make a spurious interrupt of that.
    if (behind === undefined) master.isr &= ~(1 << CASCADE);
    cascade(state);
    return behind === undefined ? undefined : 8 + behind;
  },

  release(state, line) {
    const [master, slave] = state;
    const [pic, bit] = [state[line >> 3] as Pic, 1 << (line & 7)];
    [pic.irr, pic.isr, pic.mask] = [pic.irr & ~bit, pic.isr & ~bit, pic.mask | bit];
    if (pic === slave && slave.isr === 0) master.isr &= ~(1 << CASCADE);
    cascade(state);
  },

  registers: ({ state: [master, slave] }) => ({
    ...{ IRR: master.irr, ISR: master.isr, mask: master.mask },
    ...{ "slave IRR": slave.irr, "slave ISR": slave.isr, "slave mask": slave.mask },
  }),

  registerAt({ state }, index, isWrite) {
    const { readsIsr, isPolled, setUpBytes } = state[index >> 1] as Pic;
    const ofData = isWrite && setUpBytes > 0 ? "set-up" : "mask";
    const ofCommand = isWrite ? "command" : readsIsr ? "ISR" : "IRR";
    return (index > 1 ? "slave " : "") + (isPolled && !isWrite ? "poll" : index & 1 ? ofData : ofCommand);
  },

  bits: { ...bitsOf("", 0), ...bitsOf("slave ", 8) },

  path([master, slave], line, isHigh) {
    const isOnSlave = line >= 8;
    const own = isOnSlave ? slave : master;
    const isSpent = isHigh && !((own.irr | own.isr) & (1 << (line & 7)));
    const level: Link = {
      name: `line ${line}`,
      state: isHigh ? "high" : "low",
      fault: isSpent
        ? `line ${line} never fell, because a cause was left pending, and only a rise interrupts: the handler must clear every cause`
        : undefined,
    };
    const through = isOnSlave
      ? [...gates(slave, line, "slave"), ...gates(master, CASCADE, "cascade")]
      : gates(master, line, "master");
    return [level, ...through];
  },
};

/** The two things that can hold a request back in one controller. */
function gates({ mask, isr, asksAutoEoi }: Pic, line: number, role: "master" | "slave" | "cascade"): Link[] {
  const [commandPort = 0, dataPort = 0] = PORTS.slice(role === "slave" ? 2 : 0);
  const isMasked = Boolean(mask & (1 << (line & 7)));
  const served = mostUrgent(isr);
  const isHeld = served <= (line & 7);
  const held = served + (role === "slave" ? 8 : 0);
  const aside = asksAutoEoi ? "; the set-up asked for automatic EOI, which this machine does not have" : "";
  const what = role === "cascade" ? "the cascade, line 2," : `line ${line}`;
  const which = role === "slave" ? "slave" : "master";
  return [
    {
      name: role === "cascade" ? "cascade" : "mask",
      state: isMasked ? "masked" : "open",
      fault: isMasked ? `${what} is masked: clear bit ${line & 7} at port ${hex(dataPort)}` : undefined,
      port: dataPort,
    },
    {
      name: role === "master" ? "EOI" : `${which} EOI`,
      state: isHeld ? "owed" : "done",
      fault: isHeld
        ? `no EOI reached the ${which} controller, where line ${held} is still in service: write 0x20 to port ${hex(commandPort)}${aside}`
        : undefined,
      // The cascade has no handler of its own.
      line: isHeld && held !== CASCADE ? held : undefined,
    },
  ];
}
