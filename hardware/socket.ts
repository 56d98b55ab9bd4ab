// One chip in its place: its state, its line, and its times to come.

import type { Device } from "../kernel/devtab.ts";
import { isWhole, show } from "../kernel/validate.ts";
import type { Bus } from "./bus.ts";
import type { Chip, Socket, Wiring } from "./chip.ts";

export class Plugged<State = unknown> implements Socket<State> {
  readonly state: State;
  readonly ports: number[];
  readonly wordPorts: number[];
  readonly line: number | undefined;
  /** The other side. The interrupt controller has none. */
  device: Device | undefined = undefined;
  isHigh = false;
  overruns = 0;
  /** It has asked for the time, so its state alone does not tell what it will do. */
  readsTime = false;

  constructor(
    private readonly bus: Bus,
    readonly chip: Chip<State, never>,
    { state, ports, wordPorts = [], line }: Wiring<State>,
  ) {
    [this.state, this.ports, this.wordPorts, this.line] = [state, [...ports], [...wordPorts], line];
  }

  get name(): string {
    return this.device?.name ?? this.chip.name;
  }

  get now(): number {
    this.readsTime = true;
    return this.bus.now;
  }

  /** What a chip is given while it describes itself. Nothing can be done to the machine through it. */
  get readOnly(): Socket<State> {
    const { state, ports, overruns } = this;
    const refuse = (): never => {
      throw new Error("a chip must change nothing while it describes itself");
    };
    const readMemory = (address: number): number => {
      const region = this.regionAt(address);
      return region?.bytes[address - region.start] ?? 0xff;
    };
    return {
      ...{ state, ports, overruns, now: this.bus.now, readMemory },
      ...{ setLine: refuse, after: refuse, cancel: refuse, writeMemory: refuse },
      ...{ mistake: refuse, overrun: refuse, notify: refuse },
    };
  }

  setLine(isHigh: boolean): void {
    this.bus.setLine(this as Plugged, Boolean(isHigh));
  }

  after(cycles: number, name = "timer"): void {
    if (!(cycles >= 1 && cycles < Infinity)) throw new RangeError(`after takes 1 cycle or more, not ${show(cycles)}`);
    this.bus.timers.set(this as Plugged, name, cycles);
  }

  cancel(name = "timer"): void {
    this.bus.timers.cancel(this as Plugged, name);
  }

  readMemory(address: number): number {
    const [bytes, offset] = this.reach(address, false);
    return bytes?.[offset] ?? 0xff;
  }

  writeMemory(address: number, byte: number): void {
    if (!Number.isInteger(byte)) throw new TypeError(`writeMemory takes one byte, not ${show(byte)}`);
    const [bytes, offset] = this.reach(address, true);
    if (bytes) bytes[offset] = byte;
  }

  mistake(text: string): void {
    this.bus.observer.busFaulted?.({ code: "misdriven", socket: this as Plugged, text });
  }

  overrun(): void {
    this.overruns++;
    this.bus.observer.overran?.(this as Plugged);
  }

  notify(): void {
    const { device } = this;
    const { interrupts } = this.bus.kernel;
    if (device?.driver.input && !interrupts.some((each) => each.device === device))
      interrupts.push({ device, entry: "input", data: undefined });
  }

  private regionAt(address: number): Bus["mapped"][number] | undefined {
    if (!isWhole(address)) return undefined;
    return this.bus.mapped.find(({ start, bytes }) => address >= start && address < start + bytes.length);
  }

  private reach(address: number, isWrite: boolean): [Uint8Array | undefined, number] {
    const region = this.regionAt(address);
    if (!region) this.mistake(`DMA ${isWrite ? "to" : "from"} an address that mapdma has not given out`);
    return [region?.bytes, address - (region?.start ?? 0)];
  }
}
