// The worker in which a machine runs. Its frame gives it a port to the page.

import { UsageError } from "../../../diagnosis/errors.ts";
import { NotRepeatable } from "../../../explorer/repeatable.ts";
import type { Request } from "../messages.ts";
import { grade, search } from "./jobs.ts";
import { connect, tell } from "./port.ts";
import { openRecording } from "./recordings.ts";
import { type Session, startDesktop, startProgram, startReplay } from "./session.ts";
import { setShellFiles } from "./sources.ts";

let session: Session | undefined;

function handle(request: Request): void {
  if (request.kind === "desktop" || request.kind === "files") setShellFiles(request.program);
  if (request.kind === "ping") tell({ kind: "alive" });
  else if (request.kind === "desktop") session = startDesktop();
  else if (request.kind === "run") session = startProgram(request);
  else if (request.kind === "replay") session = startReplay(openRecording(request.recording), request.cycle);
  else if (request.kind === "search") search(request);
  else if (request.kind === "grade") grade(request);
  else session?.handle(request);
}

function refuse(error: unknown): void {
  const isExpected = error instanceof UsageError || error instanceof NotRepeatable;
  tell({ kind: "refused", text: isExpected ? error.message : `The machine has broken down: ${String(error)}` });
}

self.onmessage = ({ ports: [port] }) => {
  self.onmessage = null;
  connect(port as MessagePort, (request) => {
    try {
      handle(request);
    } catch (error) {
      refuse(error);
    }
  });
};

self.addEventListener("error", (event) => {
  event.preventDefault();
  refuse(event.error ?? event.message);
});

// A student who forgets to import `close` must be told so, as under Node, and not end the worker.
for (const name of ["close", "name", "postMessage", "Worker"]) Reflect.deleteProperty(self, name);
