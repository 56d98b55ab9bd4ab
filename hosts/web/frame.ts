// The script of the frame in which a machine's worker is made. The frame is sandboxed, so it has an origin of its own,
// with no storage and no way into the page; and the worker inherits its policy, which allows no request at all.

import { partOfPage } from "./page/packed.ts";

const { port1, port2 } = new MessageChannel();

void partOfPage("machine").then((script) =>
  new Worker(URL.createObjectURL(new Blob([script]))).postMessage(null, [port1]),
);

// The page cannot know whether this has loaded yet, and so asks for its end of the channel twice.
self.onmessage = ({ source }) => {
  if (source !== parent) return;
  self.onmessage = null;
  parent.postMessage(null, "*", [port2]);
};
