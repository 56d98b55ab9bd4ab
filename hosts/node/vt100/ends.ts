// What can be at the far end of the line: a program, a real port, or a file.

import { accessSync, constants, createReadStream, readSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { PassThrough, type Readable } from "node:stream";
import type { LineSettings } from "../../../devices/serial/settings.ts";
import { UsageError } from "../../../diagnosis/errors.ts";
import { markedUtf16 } from "../../../tools/text.ts";
import type { Size } from "../../../windows/surface.ts";
import { attempt, causeOf } from "../errors.ts";
import { openPort, type PortSettings, requireOptional } from "../optional.ts";

export interface FarEnd {
  title: string;
  takesKeys: boolean;
  output: AsyncIterable<Buffer>;
  write(bytes: Buffer): void;
  /** How it failed, if it has, once its output has ended. */
  failure(): string | undefined;
  close(): void;
}

/** How much of a program's output may wait for the line before the program is made to wait too. */
const BACKLOG = 1024 * 1024;

function isRunnable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/**
 * When the program ends, libuv takes the hang-up for the end of its output (libuv 4992), and node-pty closes the stream after
 * 200 ms whether or not it is paused. Either way the stream is destroyed first, so that is where we take what is left.
 */
function readToTheEnd(child: object, output: PassThrough): void {
  const { _socket: stream, fd } = child as { _socket: Readable; fd: number };
  const destroy = stream.destroy.bind(stream);
  stream.destroy = (error) => {
    if (stream.destroyed) return stream;
    // Each of these reads is also a `data` event.
    while (stream.read() !== null);
    try {
      for (let left = BACKLOG, length = 1; left > 0 && length > 0; left -= length) {
        const bytes = Buffer.alloc(4096);
        length = readSync(fd, bytes);
        output.write(bytes.subarray(0, length));
      }
    } catch {
      // EIO or EAGAIN: there is no more.
    }
    return destroy(error);
  };
}

export function hostProgram([file = "", ...args]: string[], { cols, rows }: Size, baud: number): FarEnd {
  const pty = requireOptional<typeof import("@lydell/node-pty")>("@lydell/node-pty", "running a program");
  const places = file.includes("/") ? [file] : (process.env.PATH ?? "").split(delimiter).map((dir) => join(dir, file));
  if (process.platform !== "win32" && !places.some(isRunnable))
    throw new UsageError(`cannot run ${file}: there is no such program`);
  const { COLUMNS: _cols, LINES: _rows, COLORTERM: _colours, ...env } = process.env;
  // Only stty can give a pseudo-terminal a speed, and it must have done so before the program asks.
  const [first = "", ...rest] =
    process.platform === "win32"
      ? [file, ...args]
      : ["/bin/sh", "-c", `stty ${baud} 2>/dev/null; exec "$@"`, "sh", file, ...args];
  const child = attempt(`run ${file}`, () =>
    pty.spawn(first, rest, { name: "vt100", cols, rows, env, encoding: null }),
  );
  const output = new PassThrough({ highWaterMark: BACKLOG });
  let status: number | undefined;
  child.onData((data) => output.write(data) || child.pause());
  if (process.platform !== "win32") readToTheEnd(child, output);
  output.on("drain", () => child.resume());
  child.onExit(({ exitCode, signal }) => {
    status = signal ? 128 + signal : exitCode;
    output.end();
  });
  return {
    title: file,
    takesKeys: true,
    output,
    write: (bytes) => status === undefined && child.write(bytes as unknown as string),
    failure: () => (status ? `${file} has ended with status ${status}.` : undefined),
    close: () => status === undefined && child.kill(),
  };
}

export async function realPort(path: string, { baud, ...framing }: LineSettings): Promise<FarEnd> {
  const port = await openPort(path, { baudRate: baud, ...framing } as PortSettings);
  async function* output(): AsyncIterable<Buffer> {
    try {
      yield* port;
    } catch {
      // Either way it ends, it has been unplugged.
    }
    throw new UsageError(`the serial port ${path} was unplugged`);
  }
  return {
    title: path,
    takesKeys: true,
    output: output(),
    write: (bytes) => port.write(bytes),
    failure: () => undefined,
    close: () => {},
  };
}

/** A file, or standard input for `-`. */
export function readFile(path: string): FarEnd {
  if (path !== "-" && attempt(`read ${path}`, () => statSync(path)).isDirectory())
    throw new UsageError(`cannot read ${path}: it is a folder`);
  async function* output(): AsyncIterable<Buffer> {
    try {
      yield* toUtf8(path === "-" ? process.stdin : createReadStream(path));
    } catch (error) {
      throw new UsageError(`cannot read ${path}: ${causeOf(error)}`);
    }
  }
  return {
    title: path,
    takesKeys: false,
    output: output(),
    write: () => {},
    failure: () => undefined,
    close: () => {},
  };
}

/** PowerShell's `>` saves a capture as UTF-16, with a BOM. */
async function* toUtf8(chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
  let utf16: InstanceType<typeof TextDecoder> | false | undefined;
  for await (const chunk of chunks) {
    const encoding = markedUtf16(chunk);
    utf16 ??= encoding ? new TextDecoder(encoding) : false;
    yield utf16 ? Buffer.from(utf16.decode(chunk, { stream: true })) : chunk;
  }
}
