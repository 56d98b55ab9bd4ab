// What the host tells the display, each time that the input has more to say.

export interface Reading {
  /** From the header, or the label in the line. */
  name?: string;
  text?: string;
  /** In `firstUnit`, as the history and the extremes are. There is none for a unit that cannot be compared with that. */
  value?: number;
  /** The units in the line: of this reading, and of the first. */
  unit?: string;
  firstUnit?: string;
  /** The same for all numbers of one quantity. A mere text has none. */
  source?: string;
  /** How many characters to leave room for. */
  width: number;
  /** The newest line was no reading of this field, and the `message` is what it said. */
  isOld: boolean;
  message?: string;
  /** What had to be guessed. */
  doubt?: string;
  history: number[];
  min: number;
  max: number;
}

export interface Snapshot {
  readings: Reading[];
  /** Goes up whenever new lines come. */
  updates: number;
  /** Why the source is not live, if that is known. */
  trouble?: string;
  notice?: string;
  hasEnded: boolean;
}
