import type { LabFacts, Sample } from "../../catalog.ts";

export const SAMPLES: Sample[] = JSON.parse(document.getElementById("catalog")?.textContent ?? "[]");

export function labNamed(name: string | undefined): LabFacts | undefined {
  return SAMPLES.find(({ lab }) => name !== undefined && lab?.name === name)?.lab;
}
