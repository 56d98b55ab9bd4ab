// A link holds a program or a run in its fragment, which a browser never sends to the server.

import { UsageError } from "../../../../diagnosis/errors.ts";
import { MB, pack, unpack } from "../packed.ts";
import { type Document, isName, toDocument } from "./document.ts";

const VERSION = 1;
export const MAX_UNPACKED = 4 * MB;
/** Firefox takes no longer address. */
export const MAX_LINK_LENGTH = 1_000_000;

/** A program goes with the settings that change what it does. A recording has all that in it. */
export type Shared =
  { document: Document; preempts?: boolean; keys?: string } | { recording: string; cycle: number; title: string };

export async function toFragment(shared: Shared, isEmbedded: boolean): Promise<string> {
  const text = JSON.stringify({ version: VERSION, ...shared });
  const packed = new Blob([text]).size > MAX_UNPACKED ? undefined : await pack(text);
  if (packed === undefined || packed.length > MAX_LINK_LENGTH)
    throw new UsageError("This is too large for a link. Download it, and send the file.");
  return `#${isEmbedded ? "embed&" : ""}link=${packed}`;
}

export const isEmbedding = (fragment: string): boolean => new URLSearchParams(fragment.slice(1)).has("embed");

/** Gives nothing for a fragment that is no link of ours. Throws a `UsageError` that says what is wrong with one that is. */
export async function fromFragment(fragment: string): Promise<Shared | undefined> {
  const packed = new URLSearchParams(fragment.slice(1)).get("link");
  if (packed === null) return undefined;
  let value: unknown;
  try {
    // Mail breaks a long line, and a sentence may end just after it.
    value = JSON.parse(await unpack(packed.replace(/[\s>.,;:!?)\]"']/g, ""), MAX_UNPACKED));
  } catch (error) {
    throw error instanceof UsageError ? error : new UsageError("it is damaged, or a part of it has been cut off");
  }
  const { version, document, recording, cycle, title, preempts, keys } = Object(value);
  if (version > VERSION) throw new UsageError("it was made by a newer xinuwin");
  if (version !== VERSION) throw new UsageError("it was not made by xinuwin");
  if (typeof recording !== "string")
    return {
      document: toDocument(document),
      preempts: preempts === true || undefined,
      keys: isName(keys) ? keys : undefined,
    };
  if (!Number.isSafeInteger(cycle) || cycle < 0) throw new UsageError("its moment is damaged");
  return { recording, cycle, title: isName(title) ? title : "A shared run" };
}
