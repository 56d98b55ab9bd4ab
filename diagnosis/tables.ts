// The calls that give a program copies of the kernel's tables, for a shell to list.

import { type Call, trap } from "../kernel/call.ts";
import { ENTRIES, type Entry } from "../kernel/devtab.ts";
import type { Kernel } from "../kernel/kernel.ts";
import type { Process, ProcessState } from "../kernel/process.ts";

export interface ProcessInfo {
  pid: number;
  name: string;
  state: ProcessState;
  priority: number;
  job: number | undefined;
  isServer: boolean;
  /** In words; empty if the process could run. */
  waitsFor: string;
}

export interface SemaphoreInfo {
  id: number;
  name: string;
  count: number;
  waiters: number[];
}

export interface DeviceInfo {
  dev: number;
  name: string;
  /** The driver's place among the drivers in the table. */
  major: number;
  minor: number;
  entries: Entry[];
  job: number | undefined;
}

export interface JobInfo {
  id: number;
  name: string;
  /** The device that it reaches as `CONSOLE`. */
  window: number;
  /** How many of its processes are alive. */
  processes: number;
}

export function waitsFor(process: Process): string {
  if (process.semaphore) return `semaphore ${process.semaphore.name}`;
  if (process.state === "receiving") return "a message";
  if (process.state === "suspended") return "a resume";
  if (process.state === "sleeping") return `tick ${-(process.queue?.key ?? 0)}`;
  return "";
}

function listProcesses(kernel: Kernel): ProcessInfo[] {
  return [kernel.scheduler.idle, ...kernel.processes.values()].map((process) => {
    const { pid, name, state, priority, job } = process;
    const isServer = process.isServer || process === kernel.scheduler.idle;
    return { pid, name, state, priority, job: job?.id, isServer, waitsFor: waitsFor(process) };
  });
}

function listSemaphores(kernel: Kernel): SemaphoreInfo[] {
  return [...kernel.semaphores.values()].map(({ id, name, count, waiters }) => {
    return { id, name, count, waiters: [...waiters].map((waiter) => waiter.pid) };
  });
}

function listDevices(kernel: Kernel): DeviceInfo[] {
  const devices = [...kernel.devtab.values()];
  const drivers = [...new Set(devices.map((device) => device.driver.name))];
  return devices.map(({ dev, name, driver, minor, job }) => {
    const entries = ENTRIES.filter((entry) => typeof driver[entry] === "function");
    return { dev, name, major: drivers.indexOf(driver.name), minor, entries, job: job?.id };
  });
}

export function proctab(): Call<ProcessInfo[]> {
  return trap("proctab", [], listProcesses);
}

export function semtab(): Call<SemaphoreInfo[]> {
  return trap("semtab", [], listSemaphores);
}

export function devtab(): Call<DeviceInfo[]> {
  return trap("devtab", [], listDevices);
}

export function jobtab(): Call<JobInfo[]> {
  return trap("jobtab", [], ({ jobs }) =>
    Array.from(jobs.values(), ({ id, name, console, members }) => ({ id, name, window: console, processes: members })),
  );
}
