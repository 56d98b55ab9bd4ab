// The packages with native code. xinuwin starts without them, and says how to get one when it is needed.

import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, sep } from "node:path";
import type { SerialPort } from "serialport";
import { UsageError } from "../../diagnosis/errors.ts";
import { causeOf } from "./errors.ts";
import { packagePath, quoted } from "./package.ts";

const HANGUP_MS = 250;
const PLATFORM = `${process.platform}-${process.arch}`;

const load = createRequire(import.meta.url);

export function requireOptional<Module>(name: string, purpose: string): Module {
  try {
    return load(name);
  } catch (error) {
    throw unusable(name, `${purpose} needs the optional package`, error);
  }
}

const COMPILING = "compiling a program needs the package";

export function requireEsbuild(): typeof import("esbuild") {
  // Starting esbuild once for each file is quicker, for a few files, than starting a thread to keep it running.
  // The setting must not stay: if tsx has loaded esbuild already, its thread would inherit it and never answer.
  const wasSet = "ESBUILD_WORKER_THREADS" in process.env;
  process.env.ESBUILD_WORKER_THREADS ??= "0";
  try {
    return load("esbuild");
  } catch (error) {
    throw explainEsbuildFailure(error);
  } finally {
    if (!wasSet) delete process.env.ESBUILD_WORKER_THREADS;
  }
}

/** esbuild looks for its binary only when it is given work. This is for any failure that is not the source's fault. */
export function explainEsbuildFailure(error: unknown): UsageError {
  return error instanceof UsageError ? error : unusable("esbuild", COMPILING, error);
}

function unusable(name: string, needs: string, error: unknown): UsageError {
  const missing = findMissing(name);
  if (!missing) return new UsageError(`${needs} ${name}, which does not work here: ${firstLine(causeOf(error))}`);
  const why = manifestOf(name) ? "whose binary is not installed" : "which is not installed";
  return new UsageError(`${needs} ${name}, ${why}: ${installCommand(missing)}`);
}

function firstLine(text: string): string {
  return text.trim().replace(/\n.*/s, "");
}

interface Manifest {
  version: string;
  dependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
}

/** An installed package's package.json, which `require` may refuse to give out. */
function manifestOf(name: string): Manifest | undefined {
  const places = (load.resolve.paths(name) ?? []).map((dir) => join(dir, name, "package.json"));
  const path = places.find(existsSync);
  return path ? load(path) : undefined;
}

/** What npm must fetch, as `name@version`: the package itself, or the one that holds its binary for this platform. */
function findMissing(name: string): string | undefined {
  const manifest = manifestOf(name);
  if (!manifest) {
    const ours: Manifest = load(packagePath("package.json"));
    const range = ours.dependencies?.[name] ?? ours.optionalDependencies?.[name] ?? "latest";
    // Whatever left node-pty out would leave out its binary too.
    const names = name === "@lydell/node-pty" ? [name, `${name}-${PLATFORM}`] : [name];
    return names.map((each) => `${each}@${range.replace("^", "")}`).join(" ");
  }
  const binaries = Object.entries(manifest.optionalDependencies ?? {});
  const [binary, version] = binaries.find(([each]) => each.endsWith(PLATFORM)) ?? [];
  return binary && manifestOf(binary)?.version !== version ? `${binary}@${version}` : undefined;
}

/** The command that puts a package where this copy of xinuwin will find it, whatever folder it is typed in. */
function installCommand(wanted: string): string {
  const npm = (words: string, dir: string): string => `npm ${words} --include=optional --prefix ${quoted(dir)}`;
  const [owner = "", inside] = packagePath().split(`${sep}node_modules${sep}`);
  const isClone = inside === undefined;
  if (isClone) return npm("ci", owner);
  // npx has a project of its own in npm's cache, and clears it of whatever has not been saved there.
  if (basename(dirname(owner)) === "_npx") return npm(`install --save-prod ${wanted}`, owner);
  const isProject = ["package.json", "node_modules/.bin"].some((name) => existsSync(join(owner, name)));
  if (isProject) return npm(`install --no-save ${wanted}`, owner);
  // Global packages are in PREFIX/lib/node_modules. Windows has no lib.
  return npm(`install --global ${wanted}`, process.platform === "win32" ? owner : dirname(owner));
}

export interface PortSettings {
  baudRate: number;
  dataBits?: 5 | 6 | 7 | 8;
  parity?: "none" | "even" | "odd";
  stopBits?: 1 | 2;
}

export function openPort(path: string, settings: PortSettings): Promise<SerialPort> {
  const { SerialPort } = requireOptional<typeof import("serialport")>("serialport", "a serial port");
  return new Promise((resolve, reject) => {
    const port: SerialPort = new SerialPort({ path, ...settings }, (error) => {
      if (!error) return resolve(closedAtHangup(port));
      const cause = causeOf(error)
        .replace(/^Error:? /, "")
        .replace(/,? cannot open .*/i, "");
      reject(new UsageError(`cannot open the serial port ${path}: ${cause}`));
    });
  });
}

/** If a line hangs up between two reads, serialport retries for ever. Any other request fails, so we make one. */
function closedAtHangup(port: SerialPort): SerialPort {
  const check = (): void => {
    if (port.isOpen) port.drain((error) => (error ? port.close(() => {}) : setTimeout(check, HANGUP_MS).unref()));
  };
  check();
  return port;
}
