// `npm start`: the command, straight from the source, in the folder where the user typed it.

process.chdir(process.env.INIT_CWD ?? ".");
await import("../hosts/node/main.ts");
