// A file that is written bit by bit. If a write fails, its path is left as it was before.

import {
  closeSync,
  ftruncateSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
  writeSync,
} from "node:fs";
import { UsageError } from "../../diagnosis/errors.ts";
import type { Output } from "../../tools/output.ts";
import { attempt, causeOf, tidy } from "./errors.ts";

export class OutputFile implements Output {
  failure: string | undefined;
  size = 0;
  private fd: number | undefined;
  /** Puts back what was at the path. It is dropped once this file is complete. */
  private undo: (() => void) | undefined;
  /** Where the earlier file waits until then. */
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
    const target = stats?.isFile() ? realpathSync(path) : path;
    if (stats?.isFile() && stats.size > 0) {
      if (!attempt(`write ${path}`, () => startOf(path)).includes(signature)) {
        throw new UsageError(`${path} is there already and is not a ${kind}; it was left as it is`);
      }
      const backup = `${target}.${process.pid}.old`;
      attempt(`write ${path}`, () => renameSync(target, backup));
      this.backup = backup;
      this.undo = () => renameSync(backup, target);
    }
    this.guard(() => {
      this.fd = openSync(target, "w");
      if (!this.isRegular) return;
      // The path may be a symbolic link, which must stay.
      const real = realpathSync(target);
      this.undo ??= stats ? () => truncateSync(real) : () => rmSync(real, { force: true });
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
      this.release();
      this.undo = undefined;
      if (this.backup) rmSync(this.backup, { force: true });
    });
  }

  /** Stops writing, and leaves the path as it was. */
  abandon(): void {
    tidy(() => this.release());
    if (this.undo) tidy(this.undo);
    this.undo = undefined;
  }

  /** A network disk may report only now that it is full. The descriptor is closed even then. */
  private release(): void {
    const { fd } = this;
    this.fd = undefined;
    if (fd !== undefined) closeSync(fd);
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
