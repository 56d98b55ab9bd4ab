// The devices that every machine has after its ten ttys. Opening one makes a new device of its kind.

/** `open(BBL, window, options)`: big block letters. */
export const BBL = 10;
/** `open(SERIAL, settings, options)`: one end of a new serial line. */
export const SERIAL = 11;
/** `open(VT100, line, options)`: a terminal that runs in the background. */
export const VT100 = 12;
/** `open(LINKS, window, vt100)`: the handheld. */
export const LINKS = 13;
/** `open(CPM, window, options)`: the CP/M console. */
export const CPM = 14;
