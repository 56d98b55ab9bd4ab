// Gathers the page's menu from the manual, the demos and the labs, so that no program is written down twice.

import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { marked } from "marked";
import { DEMOS } from "../../apps/demos/catalog.ts";
import { checksOf, companionsOf, ourLabs } from "../../hosts/node/labs/catalog.ts";
import type { Sample } from "../../hosts/web/catalog.ts";
import { loadLab } from "../../tools/grader/subject.ts";

const read = (path: string): string => readFileSync(path, "utf8").replaceAll("\r", "");
const IMPORT = /(?<=from ")\.[^"]+(?=")/g;

/** A file and all that it imports, as if they stood in one folder. */
function flattened(path: string, files: Record<string, string> = {}): Record<string, string> {
  const text = read(path);
  files[basename(path)] = text.replace(IMPORT, (specifier) => `./${basename(specifier)}`);
  for (const [specifier] of text.matchAll(IMPORT))
    if (!(basename(specifier) in files)) flattened(join(dirname(path), specifier), files);
  return files;
}

/** Each TypeScript example of a page, with the heading above it. */
function examplesIn(page: string): { heading: string; entry: string; files: Record<string, string> }[] {
  const text = read(page);
  return Array.from(text.matchAll(/^```ts\n\/\/ (\S+)\n(.*?)^```$/gms), ({ 1: entry = "", 2: source = "", index }) => {
    const heading =
      text
        .slice(0, index)
        .match(/(?<=^#+ ).*/gm)
        ?.at(-1) ?? entry;
    return { heading, entry, files: { [entry]: source } };
  });
}

function starters(): Sample[] {
  const [race] = examplesIn("docs/explorer.md");
  if (!race) throw new Error("docs/explorer.md has no example");
  // It is the first thing that a reader sees, so its first screen should not be a list of imports.
  const driver = flattened("examples/starter/main.ts");
  driver["main.ts"] = (driver["main.ts"] as string)
    .replace(/^.*/, "// Change this program and press Run, or choose another from the menu.")
    .replace(/^import \{\n[^}]*/m, (list) => list.replace(/,\n$/, " ").replace(/\n */g, " "));
  const own = { group: "Start", entry: "main.ts" } as const;
  return [
    {
      ...own,
      id: "start/driver",
      title: "A driver of your own",
      about: "two windows, and a driver that shouts",
      files: driver,
    },
    {
      ...own,
      ...race,
      id: "start/race",
      title: "A race in count++",
      about: "it runs well every time; press Find the race",
    },
  ];
}

function tutorial(): Sample[] {
  return examplesIn("docs/tutorial.md").map(({ heading, entry, files }) => {
    return { id: `tutorial/${entry}`, group: "Tutorial", title: heading, about: "", entry, files };
  });
}

function demos(): Sample[] {
  const paths = Array.from(read("apps/demos/catalog.ts").matchAll(IMPORT), ([path]) => join("apps/demos", path));
  return Array.from(DEMOS, ([name, { about }]) => {
    const entry = `${name}.ts`;
    const files = flattened(paths.find((path) => basename(path) === entry) as string);
    files[entry] += `
// On the desktop, the shell gives a demo its window.
export default function* main(): Call {
  yield* inWindow(${name}, "${name}");
}
`;
    files[entry] = (files[entry] as string).replace(
      /^(import [^;]+;\n)+/m,
      '$&import { inWindow } from "./alone.ts";\n',
    );
    return {
      id: `demo/${name}`,
      group: "Demos",
      title: name,
      about,
      entry,
      files: flattened("apps/demos/alone.ts", files),
    };
  });
}

function labs(): Sample[] {
  return ourLabs().map((folder) => {
    const { name, number, dir } = folder;
    const program = checksOf(folder);
    const { title, checks } = loadLab(program);
    const lab = {
      name,
      handout: marked.parse(read(join(dir, "handout.md")).replace(/^#+ /gm, "#$&"), { async: false }),
      checks: Object.entries(checks).map(([name, { points = 1, hints = [] }]) => ({ name, points, hints })),
      files: Object.fromEntries(Array.from(program.files, ([name, { source }]) => [name, source])),
      place: `labs:${basename(dir)}`,
    };
    const entry = `${name}.ts`;
    const files = { [entry]: read(join(dir, "starter.ts")), ...companionsOf(folder) };
    return { id: `lab/${name}`, group: "Labs", title: `Lab ${number}: ${name}`, about: title, entry, files, lab };
  });
}

export function gatherCatalog(): Sample[] {
  return [...starters(), ...tutorial(), ...demos(), ...labs()];
}
