import { type Call, invalid, OK, type Status } from "../kernel/calls.ts";
import { show } from "../kernel/validate.ts";

/** Sets some of a driver's settings for a program: all that are given, or none if one is wrong. */
export function* change(settings: object, changes: unknown = {}): Call<Status> {
  if (typeof changes !== "object" || changes === null)
    return yield* invalid(`settings come in an object, not ${show(changes)}`);
  for (const [name, value] of Object.entries(changes)) {
    if (!Object.hasOwn(settings, name))
      return yield* invalid(`there is no setting ${show(name)}: use ${Object.keys(settings).join(", ")}`);
    const type = typeof Object(settings)[name];
    if (typeof value !== type) return yield* invalid(`the setting ${name} must be a ${type}, not ${show(value)}`);
  }
  Object.assign(settings, changes);
  return OK;
}
