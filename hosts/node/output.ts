// A file that is written bit by bit, and that never costs the user the one that was there before.

import {
  closeSync,
  existsSync,
  ftruncateSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from "node:fs";
import { UsageError } from "../../diagnosis/errors.ts";
import type { Output } from "../../tools/output.ts";
import { attempt, causeOf } from "./errors.ts";

export class OutputFile implements Output {
  failure: string | undefined;
  size = 0;
  private fd: number | undefined;
  private readonly target: string;
  /** Where the earlier file waits until this one is complete. */
  private readonly backup: string | undefined;
  private readonly isRegular: boolean;

  /** Only an empty file, or one that starts with `signature`, is replaced. */
  constructor(
    readonly path: string,
    kind: string,
    signature: string,
  ) {
    const stats = attempt(`write ${path}`, () => statSync(path, { throwIfNoEntry: false }));
    this.isRegular = !stats || stats.isFile();
    this.target = stats?.isFile() ? realpathSync(path) : path;
    if (stats?.isFile() && stats.size > 0) {
      if (!attempt(`write ${path}`, () => startOf(path)).includes(signature)) {
        throw new UsageError(`${path} is there already and is not a ${kind}; it was left as it is`);
      }
      this.backup = `${this.target}.${process.pid}.old`;
      attempt(`write ${path}`, () => renameSync(this.target, this.backup as string));
    }
    this.guard(() => {
      this.fd = openSync(this.target, "w");
    });
    if (this.failure) throw new UsageError(this.failure);
  }

  write(text: string): void {
    const bytes = Buffer.from(text);
    this.guard(() => {
      for (let done = 0; this.fd !== undefined && done < bytes.length; ) {
        done += writeSync(this.fd, bytes, done, bytes.length - done, this.isRegular ? this.size + done : null);
      }
      this.size += bytes.length;
    });
  }

  restart(): void {
    this.size = 0;
    this.guard(() => this.fd !== undefined && ftruncateSync(this.fd));
  }

  close(): void {
    this.guard(() => {
      if (this.fd === undefined) return;
      closeSync(this.fd);
      this.fd = undefined;
      if (this.backup) rmSync(this.backup);
    });
  }

  /** Stops writing, and puts the earlier file back. */
  abandon(): void {
    if (this.fd !== undefined) closeSync(this.fd);
    this.fd = undefined;
    if (this.backup && existsSync(this.backup)) renameSync(this.backup, this.target);
  }

  private guard(work: () => unknown): void {
    try {
      work();
    } catch (error) {
      this.failure = `cannot write ${this.path}: ${causeOf(error)}${this.backup ? "; the earlier file was kept" : ""}`;
      this.abandon();
    }
  }
}

/** Opened for writing too, so that a file that is write-protected is refused, and not merely moved aside. */
function startOf(path: string): string {
  const fd = openSync(path, "r+");
  const bytes = Buffer.alloc(64);
  readSync(fd, bytes);
  closeSync(fd);
  return bytes.toString("latin1").replaceAll("\0", "");
}
