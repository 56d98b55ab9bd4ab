// The handler only wakes the caller, who drives the disk and then hands it on. The arm sweeps both ways.

import * as x from "xinuwin";

export const [READ, WRITE, PENDING] = [10, 11, 12];

interface Waiter {
  sector: number;
  pid: number;
}

export function* openDrive(port: number, irq: number, sectors: number): x.Call<number> {
  const interrupted = yield* x.screate(0);
  const spares = [1, 2, 3, 4].map((back) => sectors - back);
  const places: Record<number, number> = {};
  let [thisSweep, nextSweep]: [Waiter[], Waiter[]] = [[], []];
  let [pending, direction, status] = [0, -1, 0];

  /** A sweep serves those who were there when it began, so nobody starves. */
  function next(): Waiter | undefined {
    if (thisSweep.length === 0) {
      direction = -direction;
      [thisSweep, nextSweep] = [nextSweep.sort((a, b) => direction * (a.sector - b.sector)), []];
    }
    return thisSweep.shift();
  }

  function* attempt(place: number, data?: DataView): x.Call<boolean> {
    for (let tries = 0; tries < 3; tries++) {
      const registers = [1, place & 255, (place >> 8) & 255, place >> 16, 0xe0, data ? 0x30 : 0x20];
      for (const [index, value] of registers.entries()) yield* x.outb(port + 2 + index, value);
      while (data && !((yield* x.inb(port + 0x206)) & 0x08));
      for (let at = 0; data && at < 512; at += 2) yield* x.outw(port, data.getUint16(at, true));
      yield* x.wait(interrupted);
      if (!(status & 1)) return true;
    }
    return false;
  }

  function* load(sector: number): x.Call<unknown> {
    if (!(yield* attempt(places[sector] ?? sector))) return x.SYSERR;
    const data = new DataView(new ArrayBuffer(512));
    for (let at = 0; at < 512; at += 2) data.setUint16(at, yield* x.inw(port), true);
    return new Uint8Array(data.buffer);
  }

  function* store(sector: number, bytes: Uint8Array): x.Call<unknown> {
    for (let place: number | undefined = places[sector] ?? sector; place !== undefined; place = spares.pop()) {
      if (!(yield* attempt(place, new DataView(bytes.buffer, bytes.byteOffset)))) continue;
      places[sector] = place;
      return x.OK;
    }
    return x.SYSERR;
  }

  const dev = yield* x.install({
    name: "sweeper",
    *irq() {
      status = yield* x.inb(port + 7);
      yield* x.outb(0x20, 0x20);
      if (irq > 7) yield* x.outb(0xa0, 0x20);
      yield* x.signal(interrupted);
    },
    *control(_, func, sector, bytes): x.Call<unknown> {
      if (func === PENDING) return pending;
      if (func !== READ && func !== WRITE) return x.SYSERR;
      if (typeof sector !== "number" || sector !== sector >>> 0 || sector >= sectors - 4) return x.SYSERR;
      if (pending++ > 0) {
        const pid = yield* x.getpid();
        nextSweep.push({ sector, pid });
        yield* x.suspend(pid);
      }
      const result = yield* func === READ ? load(sector) : store(sector, bytes as Uint8Array);
      pending--;
      const heir = next();
      if (heir) yield* x.resume(heir.pid);
      return result;
    },
  });
  yield* x.setvector(irq, dev);
  const mask = irq > 7 ? 0xa1 : 0x21;
  yield* x.outb(mask, (yield* x.inb(mask)) & ~(1 << (irq & 7)));
  return dev;
}
