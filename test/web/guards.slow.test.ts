// The page is safe to open.

import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished } from "vitest";
import { PAGE, soon, withBrowser } from "../helpers/browser.ts";
import { program, ROOT } from "../helpers/command.ts";

const test = withBrowser();
const fragmentOf = (text) => `#link=${gzipSync(text).toString("base64url")}`;
const holding = (source, name = "main.ts") =>
  fragmentOf(JSON.stringify({ version: 1, document: { title: name, entry: name, files: [[name, source]] } }));

/** Serves the page on loopback, and lists all that it is asked for. */
async function serve() {
  const asked = [];
  const server = createServer(({ url }, response) => {
    asked.push(url);
    response.writeHead(200, {
      "Content-Type": url === "/" ? "text/html" : "text/javascript",
      "Access-Control-Allow-Origin": "*",
    });
    response.end(url === "/" ? readFileSync(join(ROOT, "dist/page.html")) : "");
  });
  server.on("upgrade", ({ url }, socket) => asked.push(url) && socket.destroy());
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  return { asked, address: `http://127.0.0.1:${server.address().port}/` };
}

test("an endless loop is named, and the page and its text live on", async (open) => {
  const tab = await open();
  await tab.run(program("yield* x.getpid();\nfor (;;) {}"));
  await tab.says("#messages", /main \(pid 4\) at main.ts:3: ran for too long without a kernel call/);
  await tab.run(program("", "while (true);"));
  await tab.says(".cover", "main.ts: a loop outside any process ran for too long");

  // This one is inside the engine, where no guard can be put.
  await tab.run(program('/^(a+)+$/.test("a".repeat(99) + "b");'));
  await tab.says("#state", "running");
  await tab.page.locator(".cm-content").pressSequentially("// typed meanwhile");
  await tab.says(".cover", "it is in an endless loop");
  expect(await tab.source()).toContain("// typed meanwhile");
  await tab.press("Desktop");
  await tab.shows("This is the shell");
});

test("a program can reach neither the network, the page nor its storage", async (open) => {
  const { asked, address } = await serve();
  const tries = `const at = "${address}", g = globalThis as any, ends: string[] = [];
const ended = (made: any) => new Promise((ok, no) => Object.assign(made, { onerror: no, onopen: ok, onload: ok, onsuccess: ok }));
const ways = {
  fetch: () => g.fetch(at + "fetch", { mode: "no-cors" }),
  xhr() { const request = new g.XMLHttpRequest(); request.open("GET", at + "xhr", false); request.send(); },
  socket: () => ended(new g.WebSocket(at.replace("http", "ws") + "socket")),
  events: () => ended(new g.EventSource(at + "events")),
  scripts: () => g.importScripts(at + "scripts"),
  module: () => import(at + "module"),
  font: () => new g.FontFace("f", "url(" + at + "font)").load(),
  worker: () => ended(new g.Worker(at + "worker")),
  database: () => ended(g.indexedDB.open("d")),
  caches: () => g.caches.keys(),
  files: () => g.navigator.storage.getDirectory(),
  storage: () => g.localStorage.length,
  page: () => g.parent.document,
};
for (const [name, way] of Object.entries(ways))
  Promise.resolve().then(way).then(() => ends.push(name + " REACHED"), () => ends.push("no"));`;
  const source = program(
    'while (ends.length < 13) yield* x.sleept(1);\nyield* x.printf("%s, origin %s", ends.join(""), g.origin);',
    tries,
  );
  const tab = await open(address + holding(source));
  await tab.press("Run this program");
  await tab.shows("origin");
  expect((await tab.screen()).trim()).toBe(`${"no".repeat(13)}, origin null`);
  await tab.says("#errors", /error/);
  expect(asked).toEqual(["/"]);

  // The server would have heard: the same request from a page with no policy reaches it.
  const plain = await tab.another(`${address}plain`);
  await plain.page.evaluate((at) => fetch(`${at}fetch`), address);
  expect(asked).toContain("/fetch");
});

test("no code runs before Run, and a run leaves nothing behind for the next", async (open) => {
  const tab = await open(
    PAGE +
      holding(
        program('yield* x.printf("runs: " + g.runs);', "const g = globalThis as any; g.runs = (g.runs ?? 0) + 1;"),
      ),
  );
  await tab.says("#errors", "No type errors");
  expect([await tab.text("#state"), (await tab.screen()).trim()]).toEqual(["held", ""]);
  for (const _ of [1, 2]) {
    await tab.press("Run");
    await tab.says("#state", "finished");
    await tab.shows("runs: 1");
  }
});

test("a program's output, names and messages stay text", async (open) => {
  const tag = "<img src=x onerror=document.title='lost'>";
  const body = `/** ${tag} */
const tag = ${JSON.stringify(tag)};
yield* x.printf(tag + "\\x1b[2J");
yield* x.install({ name: tag, inspect: () => [{ kind: "values", values: { [tag]: tag } }] }, {});
const sem = yield* x.screate(0, tag);
yield* x.resume(yield* x.create(function* () { yield* x.wait(sem); }, 30, tag));
throw new Error(tag);`;
  const tab = await open(PAGE + holding(program(body), `${tag}.ts`));
  await tab.press("Run");
  await tab.shows(tag);
  await tab.says("#messages", `Error: ${tag}`);
  const tags = () => tab.page.locator("img").count();
  for (const view of ["Processes", "Semaphores", "Switch", "Device", "Turns"]) {
    await tab.view(view);
    await tab.says("#view > :not(.messages)", view === "Device" ? /<img.*device 15/ : tag);
    expect(await tags()).toBe(0);
  }
  await tab.press("Find the race");
  await tab.says(".finding", tag);
  expect([await tags(), await tab.page.title()]).toEqual([0, "xinuwin"]);
});

test("a link or a file that is damaged, or too large, is refused in words", async (open) => {
  const tab = await open();
  await tab.write("// my work");
  const good = holding(program(`// ${Array.from({ length: 99 }, (_, nth) => nth * nth)}`));
  const links = [
    [good.slice(0, -20), "damaged, or a part of it has been cut off"],
    [fragmentOf(" ".repeat(200e6)), "unpacks to more than the limit of 4 MB"],
    [`${good.slice(0, 90)}AAAA${good.slice(94)}`, "damaged"],
    [fragmentOf('{"version":2}'), "newer xinuwin"],
    [fragmentOf('{"version":1,"recording":"hello","cycle":0}'), "is not a recording"],
  ];
  for (const [fragment, why] of links) {
    await tab.page.goto(PAGE + fragment);
    await tab.says(".alerts", new RegExp(`This link cannot be opened: .*${why}`));
  }
  const files = [
    [{ "a.rec": "xinuwin recording 2\nnonsense\n" }, "a.rec:2: the recording is broken"],
    [{ "a.ts": Buffer.from([0x7f, 0x45, 0, 0]) }, "a.ts is not a text file"],
    [{ "a.pdf": "%PDF" }, "neither a program"],
    [{ "a.ts": " ".repeat(2 ** 24 + 1) }, "larger than the limit of 16 MB"],
    [
      { "old.rec": readFileSync(join(ROOT, "test/fixtures/recordings/1/program.rec")) },
      "format 1, which holds no source",
    ],
  ];
  for (const [given, why] of files) {
    await tab.open(given);
    await tab.says(".alerts", why);
  }
  await soon(tab.source).toBe("// my work");
  await tab.shows("This is the shell");
});
