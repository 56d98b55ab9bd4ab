// One entry or server of ours, while it is under way.
//
// It is a generator, so its local variables cannot be seen. But they follow from its arguments, the answers to its
// kernel calls, and what it has copied from its device. A hash of those inputs therefore stands in for them. The hash
// starts afresh whenever the generator says with `keepsOnly` what its local variables are.

import { TCINFO, type WindowInfo } from "../../../devices/tty/functions.ts";
import type { Trap } from "../../../kernel/call.ts";
import type { Device } from "../../../kernel/devtab.ts";
import type { Frame } from "../../../kernel/process.ts";
import type { SharedMemory } from "../../memory.ts";
import { Hash } from "../hash.ts";
import { usedByBbl } from "./bbl.ts";
import type { Copies, DriverModel } from "./model.ts";

const MAX_UNHASHED = 1000;

const isObject = (value: unknown): value is object => typeof value === "object" && value !== null;

export class Activity {
  /** A hash of all that it has learnt since it last declared `locals`, but for the latest plain values. */
  private hashed: Hash | undefined = undefined;
  /** Most entries end before any state is hashed, so these are hashed only when that is needed. */
  private readonly unhashed: unknown[][] = [];
  private locals: unknown[] = [];

  constructor(
    readonly device: Device,
    readonly model: DriverModel<unknown>,
    private readonly copies: Copies<unknown> | undefined,
    private readonly args: readonly unknown[],
    private readonly memory: SharedMemory,
  ) {}

  keepOnly(locals: unknown[]): void {
    this.locals = locals;
    this.hashed = undefined;
    this.unhashed.length = 0;
  }

  /** An object may change, so it is hashed at once. This throws if it cannot be seen. */
  add(values: unknown[]): void {
    const isPlain = !values.some((value) => isObject(value) || typeof value === "function");
    if (isPlain && this.unhashed.length < MAX_UNHASHED) this.unhashed.push(values);
    else this.memory.newHasher(this.inputs).all(values);
  }

  get inputs(): Hash {
    this.hashed ??= new Hash();
    if (this.unhashed.length === 0) return this.hashed;
    for (const values of this.unhashed.splice(0)) this.memory.newHasher(this.hashed).all(values);
    return this.hashed;
  }

  /** What it may learn when it is resumed. `isUndisturbed` means that no other code has run since its last inputs. */
  newInputs(
    { call, iterator, resume }: Frame,
    answer: unknown,
    isUndisturbed: boolean,
    seesScreen: boolean,
  ): unknown[] {
    const { device, model, copies, args } = this;
    const values = signatureOf(call);
    const isWindowInfo = call?.name === "control" && call.args[1] === TCINFO && isObject(answer);
    values.push(resume, isWindowInfo ? usedByBbl(answer as WindowInfo) : iterator && answer);
    if (copies) values.push(...copies(device.state, args));
    if (isUndisturbed) return values;
    if (!copies) values.push(...model.state(device.state, seesScreen));
    // An object among the arguments is the program's, and another process may have changed it.
    return values.concat(args.filter(isObject));
  }

  stateIn({ driverCall, call }: Frame): unknown[] {
    const { device, args, locals, inputs } = this;
    const values = signatureOf(call);
    values.push(device.dev, driverCall?.entry, inputs.value, args.length, ...args, locals.length, ...locals);
    return values;
  }
}

/** A call shows which way the code has gone. An object that the call is given follows from the other inputs. */
function signatureOf(call: Trap | undefined): unknown[] {
  if (!call) return [undefined];
  const values: unknown[] = [call.name, call.args.length];
  for (const arg of call.args) values.push(!isObject(arg) && arg);
  return values;
}
