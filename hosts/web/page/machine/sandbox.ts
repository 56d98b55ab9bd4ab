// One worker, in a sandboxed frame of its own, for one task. Whatever the program in it does, the page can end it.

import type { Report, Request, Task } from "../../messages.ts";
import { FRAME } from "../../sandbox-frame.ts";
import { partOfPage } from "../packed.ts";

/** A worker names an endless loop itself. This is for what it cannot see: a built-in that hangs, or a lack of memory. */
const SILENT_SECONDS = 8;
/** Until its first word, a slow computer may still be loading it. */
const STARTING_SECONDS = 30;
const MAX_REPORTS_PER_SECOND = 2000;

const parts = Promise.all([partOfPage("machine"), partOfPage("machine-map")]);

export class Sandbox {
  private readonly frame = document.createElement("iframe");
  private readonly channel = new MessageChannel();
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
    const { frame, channel } = this;
    frame.hidden = true;
    frame.sandbox.add("allow-scripts");
    frame.srcdoc = FRAME;
    frame.onload = async () => {
      frame.onload = null;
      const [script, map] = await parts;
      frame.contentWindow?.postMessage({ script, map }, "*", [channel.port2]);
    };
    document.body.append(frame);
    channel.port1.onmessage = ({ data }: MessageEvent<Report>) => this.hear(data);
    this.send(task);
  }

  send(request: Request): void {
    this.channel.port1.postMessage(request);
  }

  end(): void {
    clearInterval(this.watchdog);
    this.channel.port1.onmessage = null;
    this.channel.port1.close();
    this.frame.remove();
  }

  private hear(report: Report): void {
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
    this.onDeath(`The program was stopped, for ${why}.`);
  }
}
