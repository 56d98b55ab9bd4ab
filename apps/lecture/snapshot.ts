// What the host tells the display, each time that the input has more to say.

export interface Reading {
  /** From the header. */
  name?: string;
  text?: string;
  value?: number;
  /** The text around the number. */
  words?: string;
  /** How many characters to leave room for. */
  width: number;
  /** The newest line did not have this field. */
  isOld: boolean;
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
