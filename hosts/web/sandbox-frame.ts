// The frame in which a machine's worker is made. It is sandboxed, so it has an origin of its own, with no storage and no
// way into the page; and its worker inherits its policy, which allows no request at all.

/** The page's policy holds in the frame too, so the build allows this script there, by its hash. */
export const FRAME_SCRIPT =
  "onmessage = ({ source, data, ports }) => { if (source !== parent) return; onmessage = null;" +
  " new Worker(URL.createObjectURL(new Blob([data.script]))).postMessage(data.map, ports); }";

const POLICY = "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval'; worker-src blob:";

export const FRAME = `<!doctype html><meta http-equiv="Content-Security-Policy" content="${POLICY}"><script>${FRAME_SCRIPT}</script>`;
