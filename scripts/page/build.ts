// Makes dist/page.html: the page, its two workers, its font and its programs in one file that asks for nothing more.

import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { type BuildOptions, build } from "esbuild";
import { licenceIn, packagesIn } from "../licences.ts";
import { gatherCatalog } from "./catalog.ts";
import { gatherDeclarations } from "./declarations.ts";
import { linesOf } from "./lines.ts";

const ICON =
  "data:image/svg+xml,%3Csvg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 9 9'%3E%3Cpath d='M0 0h9v9H0z' fill='%2300a'/%3E%3Cpath d='M1 2h2v1h1v1h1V3h1V2h2v1H7v1H6v1h1v1h1v1H6V6H5V5H4v1H3v1H1V6h1V5h1V4H2V3H1z' fill='%23ff5'/%3E%3C/svg%3E";

/** It holds for a machine's worker, as well as the page's own does. */
const FRAME_POLICY = "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; worker-src blob:";

/** The folders of the packages that have gone into the page. */
const bundled = new Set<string>();

/** Gives the text of each file that is made, by its ending. */
async function bundle(entry: string, options: BuildOptions): Promise<Record<string, string>> {
  const common = { bundle: true, minify: true, format: "iife", target: "es2022", legalComments: "none" } as const;
  const { outputFiles = [], metafile } = await build({
    ...common,
    ...options,
    entryPoints: [entry],
    outdir: ".",
    metafile: true,
    write: false,
  });
  for (const folder of packagesIn(metafile)) bundled.add(folder);
  return Object.fromEntries(outputFiles.map(({ path, text }) => [path.replace(/.*\./, ""), text]));
}

/** What is bundled keeps its licence. */
function licences(): string {
  const textOf = (folder: string): string => {
    const file = licenceIn(folder);
    const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    return `==== ${name} (${license})\n${file ? readFileSync(file, "utf8") : ""}`;
  };
  return [".", ...[...bundled].sort()].map(textOf).join("\n").replaceAll("<", "‹");
}

const packed = (id: string, text = ""): string =>
  `<script type="text/plain" id="${id}">${gzipSync(text).toString("base64")}</script>`;
const hashOf = (script = ""): string => `'sha256-${createHash("sha256").update(script).digest("base64")}'`;

export async function buildPage(release: string): Promise<void> {
  const [machine, checker, page, frame, style] = await Promise.all([
    bundle("hosts/web/machine/main.ts", {
      // Processes and classes go by their functions' names, and the inspector shows the lines of our drivers.
      minify: false,
      minifyWhitespace: true,
      sourcemap: "external",
      sourcesContent: false,
      inject: ["scripts/page/process.ts"],
      define: { BUILT_RELEASE: JSON.stringify(release) },
    }),
    bundle("hosts/web/checker/main.ts", { define: { DECLARATIONS: JSON.stringify(gatherDeclarations()) } }),
    bundle("hosts/web/page/main.tsx", {}),
    bundle("hosts/web/frame.ts", {}),
    bundle("hosts/web/page/style/index.css", { loader: { ".woff2": "dataurl" } }),
  ]);
  const script = (page.js ?? "").replaceAll("<!--", "\\x3c!--");
  // The machine's frame inherits this, which is why it must allow `eval`. Nothing in the page itself uses that.
  const policy = [
    "default-src 'none'",
    `script-src ${hashOf(script)} ${hashOf(frame.js)} 'unsafe-eval'`,
    "worker-src blob:; style-src 'unsafe-inline'; img-src data:; font-src data:; base-uri 'none'; form-action 'none'",
  ];
  const frameHtml = `<!doctype html>
<meta http-equiv="Content-Security-Policy" content="${FRAME_POLICY}">
${packed("machine", `${machine.js}var OUR_LINES = ${JSON.stringify(linesOf(machine.map ?? ""))};`)}
<script>${frame.js}</script>`;
  // The checker comes last, so that on a slow line the desktop runs before that has arrived.
  const html = `<!doctype html>
<!-- The xinuwin page -->
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<meta name="description" content="A PC-Xinu machine for learning and teaching device drivers.">
<title>xinuwin</title>
<link rel="icon" href="${ICON}">
<style>${style.css}</style>
<div id="app"></div>
<noscript>xinuwin is a machine that runs in this page, and needs JavaScript for that.</noscript>
<iframe hidden sandbox="allow-scripts" srcdoc="${frameHtml.replaceAll("&", "&amp;").replaceAll('"', "&quot;")}"></iframe>
<script type="application/json" id="catalog">${JSON.stringify(gatherCatalog()).replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
${packed("checker", checker.js)}
<script type="text/plain" id="licences">${licences()}</script>
</html>
`;
  writeFileSync("dist/page.html", html);
}
