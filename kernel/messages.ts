// Messages. A process holds one at a time, and it may be any value.

import { type Call, trap } from "./call.ts";
import { OK, type Status, SYSERR } from "./constants.ts";
import type { Kernel } from "./kernel.ts";
import type { Process } from "./process.ts";
import { findProcess, requireMayBlock } from "./processes.ts";
import { failure, Refusal } from "./reasons.ts";

/** Drivers wake their servers all the time and ignore this failure, so it is returned and not thrown. */
const OCCUPIED = new Refusal("in use", "the receiver already holds a message");

/** Says whether that woke the receiver. */
function deliver(kernel: Kernel, receiver: Process, message: unknown): boolean {
  receiver.message = message;
  receiver.hasMessage = true;
  if (receiver.state !== "receiving") return false;
  kernel.scheduler.wake(receiver);
  return true;
}

function takeMessage(process: Process): unknown {
  const { message } = process;
  process.message = undefined;
  process.hasMessage = false;
  return message;
}

/** Sends a message, and reschedules if that wakes the receiver. Fails if it already holds one. */
export function send(pid: number, message: unknown): Call<Status> {
  return trap("send", [pid, message], (kernel, caller) => {
    const receiver = findProcess(kernel, pid);
    if (receiver.hasMessage) return failure(kernel, caller, OCCUPIED);
    if (deliver(kernel, receiver, message)) kernel.scheduler.reschedule();
    return OK;
  });
}

/** `send` with force: replaces a message that is waiting. */
export function sendf(pid: number, message: unknown): Call<Status> {
  return trap("sendf", [pid, message], (kernel) => {
    if (deliver(kernel, findProcess(kernel, pid), message)) kernel.scheduler.reschedule();
    return OK;
  });
}

/** `send` with no reschedule. */
export function sendn(pid: number, message: unknown): Call<Status> {
  return trap("sendn", [pid, message], (kernel, caller) => {
    const receiver = findProcess(kernel, pid);
    if (receiver.hasMessage) return failure(kernel, caller, OCCUPIED);
    deliver(kernel, receiver, message);
    return OK;
  });
}

/** Waits for a message and returns it. */
export function receive<Message = number>(): Call<Message> {
  const block = (kernel: Kernel, caller: Process): void => {
    if (caller.hasMessage) return;
    requireMayBlock(caller, "receive");
    kernel.scheduler.block("receiving");
  };
  // The message stays in place until the receiver runs; until then `sendf` can still replace it.
  const collect = (_: Kernel, caller: Process): unknown => (caller.hasMessage ? takeMessage(caller) : SYSERR);
  return trap("receive", [], block, collect) as Call<Message>;
}

/** Returns the waiting message, or `OK` if there is none. Never blocks. */
export function recvclr<Message = number>(): Call<Message | typeof OK> {
  return trap("recvclr", [], (_, caller) => (caller.hasMessage ? (takeMessage(caller) as Message) : OK));
}
