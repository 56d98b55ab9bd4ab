// Trace events as Trace Event JSON, which ui.perfetto.dev opens. It is written as the run goes on.

import { UsageError } from "../../diagnosis/errors.ts";
import type { TraceEvent } from "../../diagnosis/trace.ts";
import { MS_PER_TICK } from "../../kernel/clock.ts";
import { has } from "../../kernel/effects.ts";
import { HANDLER_PID, NULL_PID } from "../../kernel/process.ts";
import { show } from "../../kernel/validate.ts";
import type { Simulator } from "../../machine.ts";
import type { Output } from "../output.ts";
import { nameOf } from "../run/log.ts";
import { LineTracks } from "./lines.ts";

const START = '{"traceEvents":[';
const BUFFER_SIZE = 64 * 1024;
/** Interrupt handlers share a track. */
const HANDLER_TRACK = 2 ** 30;
/** Events of one cycle are this many microseconds apart, so that no slice is empty. Sums of it are exact. */
const STEP = 1 / 64;

export class TraceWriter {
  private buffer = "";
  private stopListening = (): void => {};
  private machine!: Simulator;
  private lines!: LineTracks;
  private time = 0;
  private running = { pid: NULL_PID, name: "", since: 0 };
  /** The living processes whose tracks have a name; and the wake-ups whose arrows have not yet landed. */
  private readonly named = new Set<number>();
  private readonly arrows = new Map<number, { from: number; time: number; name: string }>();
  private arrowCount = 0;

  constructor(private readonly file: Output) {}

  get failure(): string | undefined {
    return this.file.failure;
  }

  /** Starts the file, or starts it again, with a machine that is at cycle 0. */
  follow(machine: Simulator): void {
    this.stopListening();
    if (this.file.size > 0) this.file.restart();
    this.named.clear();
    this.arrows.clear();
    [this.machine, this.time, this.buffer] = [machine, 0, ""];
    this.lines = new LineTracks(machine, (track, fields) => this.emit(track, fields));
    this.file.write(
      `${START}\n${JSON.stringify({ ph: "M", pid: 1, name: "process_name", args: { name: "xinuwin" } })}`,
    );
    if (this.failure) throw new UsageError(this.failure);
    this.begin(machine.kernel.scheduler.current.pid);
    this.stopListening = machine.listen((event) => this.add(event));
  }

  close(): void {
    this.stopListening();
    this.time += STEP;
    this.endSlice("the end");
    this.lines.close(this.time);
    this.file.write(`${this.buffer}\n]}\n`);
    this.file.close();
  }

  private add(event: TraceEvent): void {
    const { cyclesPerTick } = this.machine.kernel.clock;
    const microseconds = cyclesPerTick === Infinity ? 1 : (1000 * MS_PER_TICK) / cyclesPerTick;
    this.time = Math.max(this.time + STEP, event.cycle * microseconds);
    this.lines.add(event, this.time);
    if (event.type === "switch") {
      this.endSlice(event.cause);
      this.begin(event.pid);
    } else if (event.type === "call") {
      this.emit(event.pid, {
        ph: "i",
        s: "t",
        cat: "call",
        name: event.name,
        args: { args: event.args.map((arg) => (has(event, "mark") ? arg : show(arg))).join(", ") },
      });
    } else if (event.type === "count") {
      this.emit(undefined, { ph: "C", name: event.name, id: event.sem, args: { count: event.count } });
    } else if (
      event.type === "wake" &&
      event.by !== NULL_PID &&
      (event.sem !== undefined || event.was === "receiving")
    ) {
      this.arrows.set(event.pid, {
        from: event.by,
        time: this.time,
        name: event.sem === undefined ? "send" : "signal",
      });
    } else if (event.type === "exit" && event.pid !== HANDLER_PID) this.named.delete(event.pid);
  }

  private begin(pid: number): void {
    const name = nameOf(this.machine, pid);
    this.running = { pid, name, since: this.time };
    if (pid !== NULL_PID && !this.named.has(pid)) {
      this.emit(pid, { ph: "M", name: "thread_name", args: { name: pid === HANDLER_PID ? "interrupts" : name } });
      this.named.add(pid);
    }
    const arrow = this.arrows.get(pid);
    if (!arrow) return;
    this.arrows.delete(pid);
    const flow = { cat: "wake", name: arrow.name, id: ++this.arrowCount };
    this.emit(arrow.from, { ph: "s", ...flow, ts: arrow.time });
    this.emit(pid, { ph: "f", bp: "e", ...flow, ts: this.time + STEP / 2 });
  }

  private endSlice(cause: string): void {
    const { pid, name, since } = this.running;
    if (pid !== NULL_PID)
      this.emit(pid, { ph: "X", cat: "run", name, ts: since, dur: this.time - since, args: { "ended by": cause } });
  }

  private emit(pid: number | undefined, fields: object): void {
    this.buffer += `,\n${JSON.stringify({ pid: 1, tid: pid === HANDLER_PID ? HANDLER_TRACK : pid, ts: this.time, ...fields })}`;
    if (this.buffer.length < BUFFER_SIZE) return;
    this.file.write(this.buffer);
    this.buffer = "";
  }
}
