// The command, straight from the source as with `npm start`, but in any folder.

import { fileURLToPath } from "node:url";
import { register } from "tsx/esm/api";

// Without our settings, `import "xinuwin"` would lead to dist/.
register({ tsconfig: fileURLToPath(new URL("../../tsconfig.json", import.meta.url)) });
await import("../../hosts/node/main.ts");
