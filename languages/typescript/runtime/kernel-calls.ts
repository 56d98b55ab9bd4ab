// Every function of the public API that makes a kernel call, by name.

import { invariant } from "../../../diagnosis/invariants.ts";
import { eventually } from "../../../diagnosis/obligations.ts";
import { devtab, jobtab, proctab, semtab } from "../../../diagnosis/tables.ts";
import * as ports from "../../../hardware/ports.ts";
import * as calls from "../../../kernel/calls.ts";

export const kernelCalls = { ...calls, ...ports, invariant, eventually, proctab, semtab, devtab, jobtab };
