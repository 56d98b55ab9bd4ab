// The one way to the page.

import type { Report, Request } from "../messages.ts";

let send = (_: Report): void => {};

export function connect(port: MessagePort, onRequest: (request: Request) => void): void {
  send = port.postMessage.bind(port);
  port.onmessage = ({ data }: MessageEvent<Request>) => onRequest(data);
}

export function tell(report: Report): void {
  send(report);
}
