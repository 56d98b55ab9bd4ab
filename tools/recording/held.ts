// A program that is read from a recording, and from nowhere else.

import { UsageError } from "../../diagnosis/errors.ts";
import { show } from "../../kernel/validate.ts";
import type { Sources } from "../../languages/language.ts";
import type { HeldProgram } from "./format.ts";

/** `home` is where the program stands, or would: it gives the files their paths, and finds packages. */
export function heldSources({ entry, files, imports }: HeldProgram, home: Sources): Sources {
  return {
    ...home,
    entry,
    find: (specifier, importer) =>
      imports.find((each) => each.importer === importer && each.specifier === specifier)?.name,
    read(name) {
      const source = files.get(name);
      if (source === undefined) throw new UsageError(`the recording lacks the text of ${show(name)}`);
      return source;
    },
  };
}

/** The names of the files that `home` does not have just as the recording has them. */
export function onlyInRecording({ files }: HeldProgram, home: Sources): string[] {
  function isAtHome(name: string): boolean {
    try {
      return home.read(name).trimEnd() === files.get(name)?.trimEnd();
    } catch (error) {
      if (error instanceof UsageError) return false;
      throw error;
    }
  }
  return [...files.keys()].filter((name) => !isAtHome(name));
}
