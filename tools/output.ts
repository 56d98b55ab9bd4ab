/** Where a recording or a trace goes, bit by bit, while its run goes on. */
export interface Output {
  readonly path: string;
  /** In bytes. */
  readonly size: number;
  /** Why the writing stopped, once it has. */
  readonly failure: string | undefined;
  write(text: string): void;
  /** Empties it, to be written again from the start. */
  restart(): void;
  close(): void;
}
