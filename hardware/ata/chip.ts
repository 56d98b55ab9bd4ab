// An ATA disk with programmed I/O: the driver moves every word itself.

import type { Chip, Socket } from "../chip.ts";
import { withDefaults } from "../options.ts";
import { endOfTransfer, type Geometry, THINKING, trackOf } from "./geometry.ts";
import { platter } from "./platter.ts";
import {
  BITS,
  COMMAND,
  CONTROL,
  COUNT,
  Command,
  Control,
  DATA,
  type Disk,
  DRIVE,
  ERROR,
  Errors,
  IDLE,
  LBA_MODE,
  lbaOf,
  newDisk,
  READ_NAMES,
  SECOND_DRIVE,
  SECTOR_SIZE,
  STATUS,
  Status,
  WRITE_NAMES,
} from "./state.ts";

export interface AtaOptions extends Partial<Geometry> {
  sectors?: number;
  /** The first of its eight ports. The control port is 0x206 above. */
  port?: number;
  irq?: number;
}

type Drive = Socket<Disk>;

const CONTROL_OFFSET = 0x206;
/** Where IDENTIFY gives the number of sectors, in words. */
const SIZE_WORD = 60;

/** A cable can have two drives. Ours has one, and nobody answers for the other. */
const asksForSecond = ({ task }: Disk): boolean => Boolean((task[DRIVE] as number) & SECOND_DRIVE);

function setInterrupt(socket: Drive, isOn: boolean): void {
  socket.state.isInterrupting = isOn;
  socket.setLine(isOn && !(socket.state.control & Control.NO_INTERRUPTS));
}

function beBusy(socket: Drive, cycles: number): void {
  socket.state.status = Status.BSY | IDLE;
  socket.after(Math.max(THINKING, cycles));
}

/** The buffer is the driver's, to empty or to fill. */
function askForData(disk: Disk): void {
  [disk.status, disk.offset] = [IDLE | Status.DRQ, 0];
}

/** Goes for the present sector, setting off at `start`. */
function seek(socket: Drive, start: number): void {
  const disk = socket.state;
  const { geometry, sector, epoch } = disk;
  if (sector < disk.size) {
    disk.passed = epoch + endOfTransfer(geometry, disk.track, start - epoch, sector);
    disk.tracksMoved += Math.abs(trackOf(geometry, sector) - disk.track);
    disk.track = trackOf(geometry, sector);
  }
  beBusy(socket, sector < disk.size ? disk.passed - socket.now : 0);
}

function start(socket: Drive, command: number): void {
  const disk = socket.state;
  const isTransfer = command === Command.READ || command === Command.WRITE;
  setInterrupt(socket, false);
  [disk.command, disk.error, disk.sector, disk.left] = [
    command,
    0,
    lbaOf(disk),
    isTransfer ? disk.task[COUNT] || 256 : 1,
  ];
  if (isTransfer && !((disk.task[DRIVE] as number) & LBA_MODE))
    socket.mistake("the drive register does not ask for LBA, so a real disk would go elsewhere: write 0xE0 to it");
  if (command === Command.READ) seek(socket, socket.now);
  else if (command === Command.WRITE) askForData(disk);
  else beBusy(socket, 0);
}

/** BSY is over. That always ends in an interrupt. */
function finish(socket: Drive): void {
  const disk = socket.state;
  const { command } = disk;
  if (command === Command.READ || command === Command.WRITE) transfer(disk);
  else if (command === Command.IDENTIFY) identify(disk);
  else if (command === Command.FLUSH) disk.status = IDLE;
  else failWith(disk, Errors.ABORTED);
  setInterrupt(socket, true);
}

function transfer(disk: Disk): void {
  const { sector, bad } = disk;
  const failures = bad.get(sector) ?? 0;
  if (sector >= disk.size) failWith(disk, Errors.ABORTED);
  else if (failures > 0) {
    bad.set(sector, failures - 1);
    failWith(disk, Errors.UNREADABLE);
  } else if (disk.command === Command.READ) {
    disk.buffer = disk.sectors.get(sector)?.slice() ?? new Uint8Array(SECTOR_SIZE);
    disk.transfers++;
    askForData(disk);
  } else {
    disk.sectors.set(sector, disk.buffer.slice());
    disk.transfers++;
    if (nextSector(disk)) askForData(disk);
  }
}

/** Says whether there is one. */
function nextSector(disk: Disk): boolean {
  disk.sector++;
  disk.status = IDLE;
  return --disk.left > 0;
}

function identify(disk: Disk): void {
  disk.buffer = new Uint8Array(SECTOR_SIZE);
  new DataView(disk.buffer.buffer).setUint32(2 * SIZE_WORD, disk.size, true);
  askForData(disk);
}

function failWith(disk: Disk, error: number): void {
  [disk.status, disk.error] = [Status.DRDY | Status.ERR, error];
}

/** Moves one word, low byte first. It is a write if there is a value. */
function moveWord(socket: Drive, value?: number): number {
  const disk = socket.state;
  const { status, buffer, offset } = disk;
  const isWrite = value !== undefined;
  const done = isWrite ? "written" : "read";
  if (status & Status.BSY) socket.mistake(`data was ${done} while BSY: wait until status bit 0x80 is clear`);
  else if (!(status & Status.DRQ))
    socket.mistake(`data was ${done} without DRQ: status bit 0x08 must be set, and a sector is 256 words`);
  else if (isWrite !== (disk.command === Command.WRITE))
    socket.mistake(`data was ${done}, but the command moves it the other way`);
  else {
    if (isWrite) buffer.set([value, value >> 8], offset);
    disk.offset += 2;
    // A disk reads ahead while the driver empties its buffer, but it cannot write what it has not been given.
    if (disk.offset === SECTOR_SIZE && isWrite) seek(socket, socket.now);
    else if (disk.offset === SECTOR_SIZE && nextSector(disk)) seek(socket, disk.passed);
    return (buffer[offset] as number) | ((buffer[offset + 1] as number) << 8);
  }
  return 0;
}

function writeControl(socket: Drive, value: number): void {
  const disk = socket.state;
  if (value & Control.RESET) {
    socket.cancel();
    [disk.status, disk.error, disk.isInterrupting] = [Status.BSY | IDLE, 0, false];
  } else if (disk.control & Control.RESET) disk.status = IDLE;
  disk.control = value;
  setInterrupt(socket, disk.isInterrupting);
}

export const ATA: Chip<Disk, AtaOptions> = {
  name: "ata",
  make(given) {
    const options = withDefaults<AtaOptions>(given, {
      ...{ sectors: [2048, 1, 2 ** 28 - 1], port: [0x1f0, 0, 0xffff - CONTROL_OFFSET], irq: [14, 0, 15] },
      // 7,200 turns a minute.
      ...{ sectorsPerTrack: [64, 1, 65_536], turn: [8320, 1, 1e9], seek: [50, 0, 1e9] },
    });
    if (typeof options === "string") return options;
    const { sectors, port, irq, ...geometry } = options;
    const ports = READ_NAMES.map((_, index) => port + (index === CONTROL ? CONTROL_OFFSET : index));
    return { ports, wordPorts: [port], line: irq, state: newDisk(sectors, geometry) };
  },
  read(socket, index) {
    const disk = socket.state;
    if (index === DATA) return moveWord(socket);
    if (index >= STATUS && asksForSecond(disk)) return 0;
    if (index === STATUS) setInterrupt(socket, false);
    return index === ERROR ? disk.error : index >= STATUS ? disk.status : (disk.task[index] as number);
  },
  write(socket, index, value) {
    const disk = socket.state;
    const what = index === COMMAND ? "a command" : "a register";
    if (index === DATA) moveWord(socket, value);
    else if (index === CONTROL) writeControl(socket, value);
    else if (disk.status & Status.BSY)
      socket.mistake(`${what} was written while BSY, and is ignored: wait until status bit 0x80 is clear`);
    else if (disk.status & Status.DRQ)
      socket.mistake(`${what} was written while DRQ, and is ignored: move all 256 words of the sector first`);
    else if (index === COMMAND && asksForSecond(disk))
      socket.mistake("a command went to the second drive, and there is none: clear bit 0x10 of the drive register");
    else if (index === COMMAND) start(socket, value);
    else disk.task[index] = value;
  },
  timer: finish,
  mayHurry: () => true,
  otherSide: platter,

  registers({ state: disk }) {
    const { status, error, control, command, task, track } = disk;
    return { status, error, control, command, count: task[COUNT] as number, LBA: lbaOf(disk), track };
  },
  registerAt: (_, index, isWrite) => (isWrite ? WRITE_NAMES : READ_NAMES)[index] as string,
  bits: BITS,
  links({ state: { isInterrupting, control, status }, ports }) {
    const isOff = Boolean(control & Control.NO_INTERRUPTS);
    const fault = isOff
      ? "the cause is not enabled, because bit 0x02 of the control register turns interrupts off: clear it"
      : undefined;
    const isStarved = !isInterrupting && Boolean(status & Status.DRQ);
    return [
      {
        name: "cause",
        state: isInterrupting ? "done" : isStarved ? "awaits data" : "none",
        fault: isStarved
          ? "the disk has set DRQ, and does no more until all 256 words of the sector have been moved"
          : undefined,
        port: ports[COMMAND],
      },
      { name: "control", state: isOff ? "off" : "on", fault, port: ports[CONTROL] },
    ];
  },
};
