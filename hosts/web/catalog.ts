// The programs that come with the page. The build gathers them from the manual, the demos and the labs.

export interface Sample {
  /** Such as `lab/pipe`. Work is saved under it, so it never changes. */
  id: string;
  group: "Start" | "Tutorial" | "Demos" | "Labs";
  title: string;
  about: string;
  entry: string;
  files: Record<string, string>;
  lab?: LabFacts;
}

export interface LabFacts {
  name: string;
  /** As HTML. */
  handout: string;
  checks: { name: string; points: number; hints: readonly string[] }[];
  /** The checks' own files, and their place in a recording. */
  files: Record<string, string>;
  place: string;
}
