import type { LabFacts, Sample } from "../../catalog.ts";

/** The build fills this in. */
declare const CATALOG: Sample[];

export const SAMPLES: Sample[] = CATALOG;

export function labNamed(name: string | undefined): LabFacts | undefined {
  return SAMPLES.find(({ lab }) => name !== undefined && lab?.name === name)?.lab;
}
