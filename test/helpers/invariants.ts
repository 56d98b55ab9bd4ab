import assert from "node:assert";

/** What must hold of the kernel's tables between any two calls. */
export function checkKernel({ scheduler, clock, processes, semaphores, jobs, devtab, programProcesses }) {
  let queued = 0;
  function checkQueue(queue, belongs) {
    let length = 0;
    for (let process = queue.first; process; process = process.next, length++) {
      assert(processes.get(process.pid) === process, "a queue holds a process that is not in the table");
      assert(process.queue === queue && belongs(process), "a process is in the wrong queue");
    }
    assert(length === queue.length, "a queue has lost count");
    queued += length;
  }
  for (const level of scheduler.ready.queues())
    checkQueue(level, ({ state, priority }) => state === "ready" && priority === level.key);
  for (const level of clock.sleepers.queues())
    checkQueue(level, ({ state }) => state === "sleeping" && -level.key > clock.ticks);
  for (const semaphore of semaphores.values()) {
    assert(Math.max(0, -semaphore.count) === semaphore.waiters.length, "a count is not the number of waiters");
    checkQueue(semaphore.waiters, (process) => process.state === "waiting" && process.semaphore === semaphore);
  }

  const all = [...processes.values()];
  const count = (holds) => all.filter(holds).length;
  assert(
    queued === count(({ state }) => /ready|sleeping|waiting/.test(state)),
    "a process has fallen out of its queue",
  );
  assert(scheduler.current.state === "current", "the running process is in another state");
  for (const process of all) {
    assert((process.state === "current") === (process === scheduler.current), "two processes are current");
    assert((process.state === "displaced") === scheduler.displaced.includes(process), "a loan is lost");
    assert(!(process.state === "receiving" && process.hasMessage), "a message has not woken its receiver");
  }
  assert(programProcesses === count(({ isServer }) => !isServer), "the program's processes are miscounted");
  for (const job of jobs.values())
    assert(job.members === count((process) => process.job === job && !process.isServer), "a job is miscounted");
  for (const device of clock.timers.keys())
    assert(devtab.get(device.dev) === device, "a timer has outlived its device");
}
