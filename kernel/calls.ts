// All of the kernel that a program or a driver may use. index.ts adds the calls of hardware/ and diagnosis/.

export type { Call } from "./call.ts";
export { sleep, sleept, type TimeOfDay, timeofday, uptime } from "./clock.ts";
export { CONSOLE, OK, type Status, SYSERR } from "./constants.ts";
export { type Device, type Driver, install, uninstall } from "./devtab.ts";
export { disable, enable, interrupt, restore, settimer } from "./interrupts.ts";
export {
  type ControlFunction,
  close,
  control,
  fprintf,
  getc,
  kprintf,
  open,
  printf,
  putc,
  read,
  seek,
  write,
} from "./io.ts";
export { killjob, startjob, waitjob } from "./jobs.ts";
export { receive, recvclr, send, sendf, sendn } from "./messages.ts";
export { type Body, chprio, create, getpid, getprio, kill, ready, resume, suspend } from "./processes.ts";
export { random } from "./random.ts";
export { fail, invalid, reason } from "./reasons.ts";
export { Ring } from "./ring.ts";
export { claim, scount, screate, sdelete, signal, signaln, sreset, wait } from "./semaphores.ts";
export type { View } from "./view.ts";
