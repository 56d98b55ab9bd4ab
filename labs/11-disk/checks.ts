import { type Call, control, disable, type Lab, OK, SYSERR, semtab } from "xinuwin";
import {
  begin,
  beginRacer,
  expectAtMost,
  expectOpenLine,
  expectRow,
  finish,
  openLines,
  plugStopwatch,
  pollers,
  spin,
} from "../bench.ts";
import { expect, settle } from "../expect.ts";
import { type Disk, dataOf, FIRST, plugDisk, plugSlowDisk, SECOND, SECTORS, SPARES } from "./rig.ts";
import type * as Solution from "./starter.ts";

/** Far more than a driver with interrupts needs. One that polls should still be told what else is wrong. */
const STEPS = 100_000;
const ZIGZAG = [1990, 70, 1800, 300, 2030, 10, 1730, 200, 1930, 390, 1670, 130, 1860, 260, 2000, 40];
const MAX_OVERTAKES = 39;

/** How many requests of a crowd are done while one for the `far` sector waits. */
function* overtakes(disk: Disk, crowd: number[], far: number): Call<number> {
  let [count, isOver] = [0, false];
  function* pester(sector: number): Call {
    for (; !isOver && count <= MAX_OVERTAKES; count++) yield* disk.read(sector);
  }
  const tasks = [];
  for (const sector of crowd) tasks.push(yield* begin(`reader of ${sector}`, () => pester(sector), 15));
  yield* finish(yield* disk.ask(far));
  isOver = true;
  const before = count;
  yield* finish(...tasks);
  return before;
}

export default {
  title: "a disk that spares its arm and hides bad sectors",
  checks: {
    "1. READ and WRITE move the right sector of the right disk, and refuse the rest": {
      steps: STEPS,
      hints: [
        "Follow the data sheet's four steps. Which of the two commands needs its data before the interrupt?",
        "Callers may use the whole numbers from 0 to sectors - 5. Refuse others before the disk hears of them.",
      ],
      *run(solution) {
        const [small, large] = [yield* plugDisk(solution), yield* plugDisk(solution, { ...SECOND, sectors: 70_000 })];
        for (const sector of [...SPARES, SECTORS, -1, 1.5]) {
          expect(`whether a read of sector ${sector} gives SYSERR`, (yield* small.read(sector)) === SYSERR, true);
          expect(`the result of writing sector ${sector}`, yield* small.write(sector, 1), SYSERR);
        }
        expect("the result of another function", yield* control(small.dev, solution.PENDING + 99, 0), SYSERR);
        expect("the result of WRITE", yield* small.write(2043, 1), OK);
        expectRow("the platter when WRITE returns", yield* small.peek(2043), dataOf(1));
        const view = Uint8Array.of(0, 0, ...dataOf(4)).subarray(2);
        yield* control(small.dev, solution.WRITE, 2042, view);
        expectRow("the platter after a write from a subarray", yield* small.peek(2042), dataOf(4));
        yield* small.poke(0, 2);
        yield* large.poke(69_995, 3);
        const got = yield* finish(yield* small.ask(0), yield* large.ask(69_995), yield* small.ask(2043));
        expectRow("sector 0", got[0], dataOf(2));
        expectRow("sector 69995 of a second disk", got[1], dataOf(3));
        expectRow("sector 2043", got[2], dataOf(1));
      },
    },
    "1. each caller gets its own result, however late it runs": {
      hints: [
        "Another request can end between the signal and the moment when your caller runs.",
        "Keep the result in the request, not in the device's state or the module.",
      ],
      *run(solution) {
        const [one, two] = [yield* plugDisk(solution, FIRST, 64), yield* plugDisk(solution, SECOND, 64)];
        yield* expectOpenLine(FIRST);
        yield* one.poke(640, 1);
        yield* one.poke(641, 2);
        yield* two.poke(640, 3);
        const tasks = [yield* one.ask(640), yield* one.ask(641), yield* two.ask(640)];
        yield* spin(1500);
        for (const [nth, got] of (yield* finish(...tasks)).entries())
          expectRow(`what reader ${nth + 1} of 3 got`, got, dataOf(nth + 1));
      },
    },
    "2. callers block, and the disk's interrupt wakes them": {
      steps: STEPS,
      hints: [
        "The starter's loop on BSY has to go. What tells you that the disk is done?",
        "In init, call setvector and clear your own bit of the mask. In irq, read the status and send each EOI.",
        "Give each request a semaphore: its caller waits, the handler signals, and the caller deletes it.",
      ],
      *run(solution) {
        const watch = yield* plugStopwatch();
        const [slow, fast] = [yield* plugDisk(solution), yield* plugDisk(solution, { ...SECOND, irq: 8 }, 64)];
        const third = yield* plugDisk(solution, { ...FIRST, port: 0x1e8, irq: 15 }, 64);
        const fourth = yield* plugDisk(solution, { ...FIRST, port: 0x168, irq: 7 }, 64);
        expect("the list of unmasked lines", yield* openLines(), [2, 7, 8, 14, 15]);
        const tasks = [yield* begin("reader", () => slow.read(2000)), yield* begin("writer", () => slow.write(9, 1))];
        yield* watch.pause(1000);
        expect("the list of processes that poll or sleep", yield* pollers(), []);
        expect(
          "whether a caller is done before the disk is",
          tasks.some(({ isDone }) => isDone),
          false,
        );
        yield* finish(...tasks, yield* fast.ask(0), yield* third.ask(0), yield* fourth.ask(0));

        const [start, semaphores] = [yield* watch.now(), (yield* semtab()).length];
        for (let sector = 0; sector < 8; sector++) yield* fast.read(sector);
        expectAtMost("the microseconds for 8 reads of a very fast disk", (yield* watch.now()) - start, 9000);
        yield* fast.spoil(5);
        for (let time = 0; time < 3; time++) yield* fast.read(5);
        expectAtMost(
          "the number of semaphores that they and 3 bad reads left",
          (yield* semtab()).length - semaphores,
          1,
        );
      },
    },
    "3. PENDING counts each disk's unfinished requests": {
      steps: STEPS,
      hints: [
        "The request that the disk is working on is not finished.",
        "Count in the device's state, and never wait.",
      ],
      *run(solution) {
        const [one, two] = [yield* plugSlowDisk(solution), yield* plugSlowDisk(solution, SECOND)];
        yield* one.spoil(20);
        const tasks = [yield* one.ask(0), yield* one.ask(10, 1), yield* one.ask(20), yield* two.ask(0)];
        expect("PENDING of both disks", [yield* one.pending(), yield* two.pending()], [3, 1]);
        yield* finish(...tasks);
        expect("PENDING when all is done", [yield* one.pending(), yield* two.pending()], [0, 0]);
      },
    },
    "4. requests for one sector keep their order": {
      steps: STEPS,
      hints: [
        "Two requests for one sector are equally far from the arm. Which does your rule choose, going up and going down?",
        "Keep the queue in order of arrival, and among the best take the first.",
      ],
      *run(solution) {
        const disk = yield* plugSlowDisk(solution);
        for (const [round, first] of [100, 1900, 1000].entries()) {
          const [a, b] = [10 + round, 20 + round];
          yield* disk.poke(1000, 0);
          const tasks = [yield* disk.ask(first)];
          for (const seed of [undefined, a, undefined, b, undefined]) tasks.push(yield* disk.ask(1000, seed));
          const [, before, , between, , after] = yield* finish(...tasks);
          expectRow("a read that came before two writes", before, dataOf(0));
          expectRow("a read that came between them", between, dataOf(a));
          expectRow("a read that came after them", after, dataOf(b));
          expectRow("the platter at the end", yield* disk.peek(1000), dataOf(b));
        }
      },
    },
    "4. no request is lost, wherever the disk interrupts": {
      preempt: true,
      schedules: 150,
      steps: STEPS,
      hints: [
        "A caller sees that the disk is busy. What if the handler finds the queue empty just then?",
        "Keep interrupts disabled from looking at the disk's state until the request is queued or started.",
      ],
      *run(solution) {
        yield* disable();
        const disk = yield* plugDisk(solution);
        yield* expectOpenLine(FIRST);
        // Reads of bad sectors move no data, so the search is short. The second comes while the first is being tried.
        yield* disk.spoil(1);
        yield* disk.spoil(2);
        const first = yield* beginRacer("reader of 1", () => disk.read(1));
        yield* settle();
        const results = [yield* disk.read(2), ...(yield* finish(first))];
        expect("the results of two reads of bad sectors", results, [SYSERR, SYSERR]);
        expect("PENDING at the end", yield* disk.pending(), 0);
      },
    },
    "5. the arm moves a third as far as for first come, or less": {
      steps: STEPS,
      hints: [
        "When one request ends, any that waits may be next.",
        "Remember where the arm is. Take the nearest request above it, and when there is none, the lowest.",
      ],
      *run(solution) {
        const disk = yield* plugSlowDisk(solution);
        const tasks = [];
        for (const sector of ZIGZAG) yield* disk.poke(sector, sector);
        for (const sector of ZIGZAG) tasks.push(yield* disk.ask(sector));
        const got = yield* finish(...tasks);
        const { tracksMoved, sectorsPerTrack } = yield* disk.info();
        const tracks = ZIGZAG.map((sector) => Math.floor(sector / sectorsPerTrack));
        const firstCome = tracks.reduce((sum, track, index) => sum + Math.abs(track - (tracks[index - 1] ?? 0)), 0);
        expectAtMost(`the tracks moved (first come takes ${firstCome})`, tracksMoved, Math.floor(firstCome / 3));
        for (const [index, sector] of ZIGZAG.entries()) expectRow(`sector ${sector}`, got[index], dataOf(sector));
      },
    },
    "6. a far request is not starved": {
      steps: STEPS,
      hints: [
        "There is always another request for the very sector that the arm is at. When does your arm leave?",
        "Take only requests strictly beyond the sector that was done last. The others wait for the next sweep.",
      ],
      *run(solution) {
        const disk = yield* plugSlowDisk(solution);
        for (const far of [2000, 3]) {
          for (const crowd of [
            [1000, 1000, 1000],
            [1000, 1001, 1002, 1070],
          ]) {
            const what = `the number of reads of ${crowd.join(", ")} that were done before one of ${far}`;
            expectAtMost(what, yield* overtakes(disk, crowd, far), MAX_OVERTAKES);
          }
        }
      },
    },
    "7. a transfer is tried three times, and a bad read troubles nobody else": {
      steps: STEPS,
      hints: [
        "Look at ERR in the status. After it there is no data to read.",
        "Count failures in the request. To try a write again, give the command and all the data again.",
      ],
      *run(solution) {
        const disk = yield* plugDisk(solution);
        for (const sector of [10, 20, 30]) yield* disk.poke(sector, sector);
        for (const sector of [10, 30, 40]) yield* disk.spoil(sector, 2);
        yield* disk.spoil(20, 3);
        const tasks = [yield* disk.ask(10), yield* disk.ask(20), yield* disk.ask(30), yield* disk.ask(40, 4)];
        const [first, bad, last, written] = yield* finish(...tasks);
        expectRow("a read that fails twice", first, dataOf(10));
        expect("whether a read that fails three times gives SYSERR", bad === SYSERR, true);
        expectRow("a read that waited behind it, and fails twice", last, dataOf(30));
        expect("the result of a write that fails twice", written, OK);
        expectRow("its own sector on the platter", yield* disk.peek(40), dataOf(4));
        expectRow("the bad sector, now that it has recovered,", yield* disk.read(20), dataOf(20));
      },
    },
    "8. a bad write goes to a spare, which then stands for its sector": {
      steps: STEPS,
      hints: [
        "Keep a table from sectors to spares, for each disk. When must a request look in it?",
        "Look when the request starts, not when it is queued. Change the table only when the write has succeeded.",
        "Each spare gets three tries of its own, and a spare that has served can go bad too.",
      ],
      *run(solution) {
        const [disk, other] = [yield* plugSlowDisk(solution), yield* plugDisk(solution, SECOND)];
        yield* disk.spoil(7, 3);
        const [written, got] = yield* finish(yield* disk.ask(7, 1), yield* disk.ask(7));
        expect("the result of a write that fails three times", written, OK);
        expectRow("a read that waited behind it", got, dataOf(1));
        expectRow("the bad sector itself", yield* disk.peek(7), new Uint8Array(512));
        yield* other.poke(7, 9);
        expectRow("the same sector of another disk", yield* other.read(7), dataOf(9));

        yield* disk.write(7, 2);
        const used = [];
        for (const spare of SPARES)
          if ((yield* disk.peek(spare)) === String.fromCharCode(...dataOf(2))) used.push(spare);
        expect("the number of spares that hold a second write of it", used.length, 1);
        yield* disk.spoil(Number(used[0]));
        for (const sector of [7, 8, 9]) {
          yield* disk.spoil(sector);
          expect(
            `the result of writing bad sector ${sector}, with a spare left,`,
            yield* disk.write(sector, sector),
            OK,
          );
        }
        yield* disk.spoil(10);
        expect("the result with no spare left", yield* disk.write(10, 1), SYSERR);
        for (const sector of [7, 8, 9]) expectRow(`sector ${sector}`, yield* disk.read(sector), dataOf(sector));

        // Only one of these spares is of any use, and only at its third try.
        for (const sector of [7, ...SPARES]) yield* other.spoil(sector, sector === 2045 ? 2 : Infinity);
        expect("the result of a write when three spares are bad", yield* other.write(7, 3), OK);
        yield* other.poke(8, 8);
        yield* other.spoil(8, 3);
        expect("the result of one more bad write", yield* other.write(8, 4), SYSERR);
        expectRow("the sector whose write failed", yield* other.read(8), dataOf(8));
        expectRow("the sector that got the good spare", yield* other.read(7), dataOf(3));
      },
    },
  },
} satisfies Lab<typeof Solution>;
