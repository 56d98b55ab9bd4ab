// A short round of `npm run mutate`.

import { expect, test } from "vitest";
import { ourLabs } from "../../../hosts/node/labs/catalog.ts";
import { listedFor, mutantsOfLab, survivorsOf } from "./survivors.ts";

test("there are mutants of each kind", () => {
  const names = mutantsOfLab("cooked").map(({ name }) => name);
  for (const kind of ["dropped: ", "swapped: ", "if for while: ", "<= in: ", "32 + 1 in: ", "moved to the module: "])
    expect(names.filter((name) => name.startsWith(kind))).not.toEqual([]);
});

test.each(ourLabs().map(({ name }) => name))("each that is listed as still right for %s exists", (name) => {
  expect(mutantsOfLab(name).map((mutant) => mutant.name)).toEqual(expect.arrayContaining(listedFor(name)));
});

test.each(["cipher", "cooked"])("each mutant of %s loses a mark, or is listed", (name) => {
  expect(survivorsOf(name)).toMatchObject({ unlisted: [], stale: [] });
});
