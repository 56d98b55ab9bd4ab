// What the bus tells the kernel's observer, besides all that the kernel tells it.

import type { Observer } from "../kernel/observer.ts";
import type { Plugged } from "./socket.ts";

/** One read or write of a port. */
export interface Access {
  port: number;
  /** The register that it reached, if the chip names them. */
  register: string | undefined;
  value: number;
  isWrite: boolean;
  isWord: boolean;
}

export interface BusObserver extends Observer {
  /** The current process is about to use a port. `socket` has the chip at that port, if there is one. */
  accessing?(socket: Plugged | undefined, port: number, isWrite: boolean): void;
  /** Comes before the effects of a write, and after those of a read. */
  accessed?(socket: Plugged | undefined, access: Access): void;
  lineChanged?(line: number, isHigh: boolean): void;
  vectorSet?(line: number): void;
  /** A chip has lost data, because its driver came too late. */
  overran?(socket: Plugged): void;
  /** The machine goes on after this, but the program has failed. */
  busFaulted?(fault: BusFault): void;
}

export type BusFault =
  | { code: "no chip"; port: number }
  | { code: "no vector"; line: number }
  /** A chip has named a mistake of its driver's. */
  | { code: "misdriven"; socket: Plugged; text: string }
  /** A chip's own code has thrown this. */
  | { code: "chip threw"; error: unknown };
