// `xinuwin web`: the page, as a file or from a server that only this computer can reach.

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { firstValueFrom } from "rxjs";
import { UsageError } from "../../../diagnosis/errors.ts";
import { attempt, causeOf } from "../errors.ts";
import { OutputFile } from "../output.ts";
import { packagePath } from "../package.ts";
import { fatalSignals } from "../signals.ts";

const LOOPBACK = "127.0.0.1";
/** A browser keeps saved work by address, so the port must be the same each time. */
const DEFAULT_PORT = 8086;
const SIGNATURE = "<!-- The xinuwin page -->";

export async function runWeb({ out, port }: { out?: string; port?: number }): Promise<void> {
  if (out !== undefined && port !== undefined) throw new UsageError("--out writes a file, so it cannot go with --port");
  const page = attempt("read the page, which npm run build makes", () =>
    readFileSync(packagePath("dist", "page.html")),
  );
  if (out === undefined) return serve(page, port);
  const file = new OutputFile(out, "page of ours", SIGNATURE);
  file.write(page.toString());
  file.close();
  if (file.failure) throw new UsageError(file.failure);
}

async function serve(page: Buffer, port: number | undefined): Promise<void> {
  const answer: RequestListener = ({ url = "", method }, response) => {
    const isPage = /^\/(index\.html)?(\?|$)/.test(url) && (method === "GET" || method === "HEAD");
    response.writeHead(isPage ? 200 : 404, { "Content-Type": `text/${isPage ? "html" : "plain"}; charset=utf-8` });
    response.end(isPage ? page : "There is only the page, at /\n");
  };
  const server = createServer(answer);
  const trouble = await listen(server, port ?? DEFAULT_PORT);
  if (trouble && (port !== undefined || (await listen(server, 0))))
    throw new UsageError(`cannot serve on port ${port ?? DEFAULT_PORT}: ${trouble}`);

  const bound = server.address() as AddressInfo;
  const address = `http://${bound.address}:${bound.port}/`;
  if (trouble)
    process.stdout.write(`Port ${DEFAULT_PORT} is taken. Work that was saved there is not seen from here.\n`);
  process.stdout.write(`The page is at ${address}\nCtrl-C stops serving it.\n`);
  process.exitCode = await firstValueFrom(fatalSignals);
  server.close();
  server.closeAllConnections();
}

/** Gives the cause if it cannot. */
function listen(server: Server, port: number): Promise<string | undefined> {
  return once(server.listen(port, LOOPBACK), "listening").then(() => undefined, causeOf);
}
