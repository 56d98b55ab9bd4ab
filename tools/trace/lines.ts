// The interrupt lines in a trace: for each that is used, a counter with its level and a track with its handlers.

import type { TraceEvent } from "../../diagnosis/trace.ts";
import type { Simulator } from "../../machine.ts";

/** Line n has the track that is n after this one. No pid is so high. */
const FIRST_TRACK = 2 ** 30 + 1;

export class LineTracks {
  private readonly used = new Set<number>();
  /** The handlers that are under way, the innermost last. */
  private readonly handlers: { line: number; name: string; interrupted: string; since: number }[] = [];

  constructor(
    private readonly machine: Simulator,
    private readonly emit: (track: number | undefined, fields: object) => void,
  ) {}

  add(event: TraceEvent, time: number): void {
    const { scheduler, devtab } = this.machine.kernel;
    if (event.type === "line") {
      this.use(event.line);
      this.level(event.line, event.isHigh, time);
    } else if (event.type === "interrupt" && event.source === "irq") {
      const line = event.data as number;
      const name = `${devtab.get(event.dev ?? -1)?.name} irq`;
      this.use(line);
      this.handlers.push({ line, name, interrupted: scheduler.current.name, since: time });
    } else if (event.type === "exit" && scheduler.current.handling !== undefined) this.endHandler(time);
  }

  close(time: number): void {
    while (this.handlers.length > 0) this.endHandler(time);
  }

  private use(line: number): void {
    if (this.used.has(line)) return;
    this.used.add(line);
    this.emit(FIRST_TRACK + line, { ph: "M", name: "thread_name", args: { name: `line ${line} handler` } });
    this.level(line, false, 0);
  }

  private level(line: number, isHigh: boolean, ts: number): void {
    this.emit(undefined, { ph: "C", name: `line ${line}`, ts, args: { level: Number(isHigh) } });
  }

  private endHandler(time: number): void {
    const handler = this.handlers.pop();
    if (!handler) return;
    const { line, name, interrupted, since } = handler;
    this.emit(FIRST_TRACK + line, { ph: "X", cat: "irq", name, ts: since, dur: time - since, args: { interrupted } });
  }
}
