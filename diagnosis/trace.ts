import type { Entry } from "../kernel/devtab.ts";
import type { ProcessState } from "../kernel/process.ts";

export type SwitchCause = "blocked" | "gave way" | "tick" | "interrupt" | "kill" | "exit";

/** One read or write of a port. */
export interface Access {
  port: number;
  /** The one that it reached, if the chip names them. */
  register: string | undefined;
  value: number;
  isWrite: boolean;
  isWord: boolean;
}

/** What the kernel tells its listeners. `pid` is the process that the event is about. */
export type TraceEvent = { cycle: number; pid: number } & (
  | { type: "create"; name: string }
  | { type: "exit" }
  /** `pid` takes the processor from `from`. */
  | { type: "switch"; from: number; cause: SwitchCause }
  | { type: "call"; name: string; args: readonly unknown[] }
  /** `reason` is there when the result is `SYSERR`. */
  | { type: "return"; name: string; result: unknown; reason?: string }
  /** The device switch has sent a call to this entry of a driver. */
  | { type: "enter"; dev: number; device: string; entry: Entry; args: readonly unknown[] }
  | { type: "block"; state: ProcessState; sem?: number }
  /** `by` is the process that was running; `sem` is the semaphore that `pid` waited on. */
  | { type: "wake"; by: number; was: ProcessState; sem?: number }
  /** A semaphore has a new count. */
  | { type: "count"; sem: number; name: string; count: number }
  | { type: "interrupt"; source: "clock" | "timer" | "input" | "irq"; dev?: number; data?: unknown }
  /** A chip has raised or lowered its line. */
  | { type: "line"; line: number; isHigh: boolean }
  | ({ type: "port" } & Access)
);

/** The kernel calls this as `trace?.({...})`, so with no listener the event is never even built. */
export type TraceListener = (event: TraceEvent) => void;
