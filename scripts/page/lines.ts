// All that the machine's worker needs of its source map, which is as large as the worker itself.

import { eachMapping, TraceMap } from "@jridgewell/trace-mapping";

/** The inspector shows no other lines of ours. */
const WANTED = /^(apps|devices)\//;

/** Gives the JSON that hosts/web/machine/unbundle.ts reads. */
export function linesOf(sourceMap: string): string {
  const map = new TraceMap(sourceMap);
  const files = map.sources.filter((file) => WANTED.test(file ?? ""));
  const stretches: number[][] = [];
  let last = "";
  eachMapping(map, ({ generatedLine, generatedColumn, source, originalLine }) => {
    const place = WANTED.test(source ?? "") ? [files.indexOf(source), originalLine ?? 0] : [];
    if (String(place) !== last) stretches.push([generatedLine, generatedColumn, ...place]);
    last = String(place);
  });
  return JSON.stringify({ files, stretches });
}
