// `npm run mutate [LAB...]`: each mutant must lose a mark, or be listed in still-right/ with the reason.

import { ourLabs } from "../../../hosts/node/labs/catalog.ts";
import { survivorsOf } from "./survivors.ts";

const given = process.argv.slice(2);
for (const name of given.length > 0 ? given : ourLabs().map((lab) => lab.name)) {
  const { count, survivors, unlisted, stale } = survivorsOf(name);
  console.log(`${name}: ${count} mutants, of which ${count - survivors.length} lose a mark`);
  for (const mutant of unlisted) console.log(`  FULL MARKS, AND NOT LISTED  ${mutant}`);
  for (const mutant of stale) console.log(`  LISTED, BUT NO SURVIVOR  ${mutant}`);
  if (unlisted.length + stale.length > 0) process.exitCode = 1;
}
