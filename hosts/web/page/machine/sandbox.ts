// One worker, in a sandboxed frame of its own, for one task. Whatever the program in it does, the page can end it.

import type { Report, Request, Task } from "../../messages.ts";

/** A worker names an endless loop itself. This is for what it cannot see: a built-in that hangs, or a lack of memory. */
const SILENT_SECONDS = 8;
/** Until its first word, a slow computer may still be loading it. */
const STARTING_SECONDS = 30;
const MAX_REPORTS_PER_SECOND = 2000;

/** The first frame is in the page as it comes, so that its worker loads while the page does. */
let spare = document.querySelector("iframe") as HTMLIFrameElement;
/** A spare is made when the work that is under way has got going. */
const SPARE_MS = 1500;

function renewSpare(): void {
  const next = spare.cloneNode() as HTMLIFrameElement;
  spare = next;
  setTimeout(() => next === spare && document.body.append(next), SPARE_MS);
}

function takeFrame(): HTMLIFrameElement {
  const frame = spare;
  renewSpare();
  if (!frame.isConnected) document.body.append(frame);
  return frame;
}

export class Sandbox {
  private readonly frame = takeFrame();
  private readonly ended = new AbortController();
  private port: MessagePort | undefined;
  /** What was sent before there was a port. */
  private readonly queue: Request[] = [];
  private readonly watchdog = setInterval(() => this.watch(), 1000);
  /** Counted in the watchdog's turns, which stop when the browser puts the tab to sleep. */
  private secondsLeft = STARTING_SECONDS;
  private reports = 0;

  /** `onDeath` is told why, if the worker has had to be ended. */
  constructor(
    task: Task,
    private readonly onReport: (report: Report) => void,
    private readonly onDeath: (why: string) => void,
  ) {
    const { frame, queue } = this;
    const connect = ({ source, ports: [port] }: MessageEvent): void => {
      if (source !== frame.contentWindow || !port || this.port) return;
      this.port = port;
      port.onmessage = ({ data }: MessageEvent<Report>) => this.receive(data);
      for (const request of queue.splice(0)) this.send(request);
    };
    addEventListener("message", connect, { signal: this.ended.signal });
    const askForPort = (): void => frame.contentWindow?.postMessage(null, "*");
    frame.onload = askForPort;
    askForPort();
    this.send(task);
  }

  send(request: Request): void {
    if (this.port) this.port.postMessage(request);
    else this.queue.push(request);
  }

  end(): void {
    clearInterval(this.watchdog);
    this.ended.abort();
    if (this.port) this.port.onmessage = null;
    this.port?.close();
    this.frame.remove();
  }

  private receive(report: Report): void {
    this.secondsLeft = SILENT_SECONDS;
    if (++this.reports > MAX_REPORTS_PER_SECOND) this.kill("it flooded the page with messages");
    else this.onReport(report);
  }

  private watch(): void {
    this.reports = 0;
    if (this.secondsLeft-- > 0) this.send({ kind: "ping" });
    else this.kill(`it gave no sign of life for ${SILENT_SECONDS} seconds: it is in an endless loop, or out of memory`);
  }

  private kill(why: string): void {
    this.end();
    // The frames may share a process, and the spare have gone down with this one.
    spare.remove();
    renewSpare();
    this.onDeath(`The program was stopped, for ${why}.`);
  }
}
