// The desktop needs none of these, so each is loaded when it is first used.

export const sucrase = (): typeof import("sucrase") => require("sucrase");

/** The package that stands in for Node's module of that name. */
export const assert = (): { strict: unknown } => require("assert/");

/** Node's own `format` and `inspect`. */
export const util = (): typeof import("node-inspect-extracted") => require("node-inspect-extracted");
