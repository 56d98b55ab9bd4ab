import { spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync, symlinkSync } from "node:fs";
import { onTestFinished } from "vitest";
import { ROOT } from "./command.ts";

// In a process of its own, because the other terminals of a test would inherit its end and keep the line up.
const HOLDER = `
  const line = require("@lydell/node-pty").spawn("sh", ["-c", "stty raw -echo; tty; exec sleep 600"], {});
  line.onData((data) => process.stdout.write(data));
  process.stdin.on("data", (data) => line.write(String(data)));`;

/** A pseudo-terminal that plays a serial port at `path`. */
export async function plugIn(path) {
  const holder = spawn(process.execPath, ["-e", HOLDER], { cwd: ROOT });
  onTestFinished(() => void holder.kill("SIGKILL"));
  symlinkSync(String(await once(holder.stdout, "data")).trim(), path);
  const port = {
    received: "",
    write: (text) => holder.stdin.write(text),
    unplug() {
      rmSync(path);
      holder.kill("SIGKILL");
    },
  };
  holder.stdout.on("data", (data) => {
    port.received += data;
  });
  return port;
}
