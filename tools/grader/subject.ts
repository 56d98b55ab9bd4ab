import { UsageError } from "../../diagnosis/errors.ts";
import { FAILING_THAT, type Locate } from "../../diagnosis/stacks.ts";
import type { Lab } from "../../explorer/explore.ts";
import type { Body, Call } from "../../kernel/calls.ts";
import { show } from "../../kernel/validate.ts";
import type { Program, Setting } from "../../languages/language.ts";
import type { Host } from "../host.ts";
import { STUCK_MS } from "../run/guard.ts";
import { locateIn, ProgramSubject } from "../run/subject.ts";

export function loadLab(checks: Program, setting: Setting = { timeLimit: STUCK_MS }): Lab<unknown> {
  const lab: Lab<unknown> = Object(Object(checks.loadExports(setting)).default);
  const all = Object.values(Object(lab.checks));
  if (all.length > 0 && all.every((check) => typeof Object(check).run === "function")) return lab;
  throw new UsageError(`${checks.label} must export { title, checks } by default, with a run function in each check`);
}

/** One check of a lab, run on a student's file. */
export class LabSubject extends ProgramSubject {
  /** Whether the top of the student's file has ever run to its end. */
  hasLoaded = false;
  /** A recording of format 1 must name the places that it named then. */
  isFormat1 = false;

  constructor(
    host: Host,
    solution: Program,
    private readonly checks: Program,
    readonly check: string,
    preempts = false,
  ) {
    super(host, solution, preempts);
    this.programs.push(checks);
  }

  override isStudents = (place: string): boolean => {
    const file = place.replace(/^.*[/\\]|:\d+$/g, "");
    return [...this.programs[0].files.keys()].some((name) => name.replace(/^.*\//, "") === file);
  };

  /** A check's error is not the fault of the student's last line; nor of a helper's, such as `expect`. */
  protected override locate: Locate = (stack, body) => {
    const anywhere = locateIn(this);
    if (this.isFormat1) return anywhere(stack, body);
    const [own = ""] = stack.split(FAILING_THAT);
    return this.programs[0].locate(own) ?? this.checks.locateInEntry(own) ?? anywhere(stack, body);
  };

  protected override loadMain(setting: Setting): Body {
    const check = loadLab(this.checks, setting).checks[this.check];
    if (!check) throw new UsageError(`${this.checks.label} has no check ${show(this.check, 100)}`);
    const solution = this.programs[0].loadExports(setting);
    this.hasLoaded = true;
    const run = (): Call<unknown> => check.run(solution);
    function* main(): Call {
      let failure: unknown = new Error("the check was killed before it was done");
      try {
        yield* run();
        failure = undefined;
      } catch (error) {
        failure = error;
      } finally {
        // biome-ignore lint/correctness/noUnsafeFinally: a kill comes only this way, and must not count as a pass
        if (failure) throw failure;
      }
    }
    // Each run makes this function anew, but to the explorer it must be the same one, or no state would come twice.
    setting.memory?.adopt(main);
    return main;
  }
}
