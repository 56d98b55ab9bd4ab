// Text that travels as gzip in base 64: the page's large parts, and links.

import { UsageError } from "../../../diagnosis/errors.ts";

export const MB = 2 ** 20;

/** Takes either alphabet of base 64. Stops at `maxSize`, for a few bytes can unpack to very many. */
export async function unpack(base64: string, maxSize = Infinity): Promise<string> {
  const binary = atob(base64.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  const reader = inSmallPieces(bytes).pipeThrough(new DecompressionStream("gzip")).getReader();
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let [text, size] = ["", 0];
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    size += part.value.length;
    if (size > maxSize) {
      void reader.cancel();
      throw new UsageError(`it unpacks to more than the limit of ${maxSize / MB} MB`);
    }
    text += decoder.decode(part.value, { stream: true });
  }
  return text + decoder.decode();
}

/** A browser unpacks all of a piece at once, so the pieces must be small for a limit to hold. */
function inSmallPieces(bytes: Uint8Array<ArrayBuffer>): ReadableStream<BufferSource> {
  const PIECE = 16_384;
  let done = 0;
  return new ReadableStream({
    pull(controller) {
      if (done >= bytes.length) controller.close();
      else controller.enqueue(bytes.subarray(done, done + PIECE));
      done += PIECE;
    },
  });
}

/** In the alphabet that is safe in an address. */
export async function pack(text: string): Promise<string> {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("gzip"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** One of the parts that the build has put into the page. */
export function partOfPage(id: string): Promise<string> {
  return unpack(document.getElementById(id)?.textContent ?? "");
}
