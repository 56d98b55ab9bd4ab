// The page. It shows and edits; all that runs does so in a sandbox.

import { render } from "preact";
import { App } from "./app.tsx";
import { openAddress } from "./work/opening.ts";

// The machine goes first, so that its worker starts while the rest is drawn.
void openAddress();
addEventListener("hashchange", () => void openAddress());
render(<App />, document.getElementById("app") as HTMLElement);
