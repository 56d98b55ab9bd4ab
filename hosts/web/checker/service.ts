// TypeScript's language service, over files in memory.

import ts from "typescript-in-page";

/** The build fills this in: the language's own declarations, ours, and `globals.d.ts`, by path. */
declare const DECLARATIONS: Record<string, string>;

const FOLDER = "/work/in/here/";

/** As in the folder that `xinuwin new` writes. */
const OPTIONS: ts.CompilerOptions = {
  strict: true,
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.Preserve,
  moduleDetection: ts.ModuleDetectionKind.Force,
  lib: ["lib.es2023.d.ts"],
  types: [],
  noEmit: true,
  allowJs: true,
  skipLibCheck: true,
  allowImportingTsExtensions: true,
  paths: { xinuwin: ["/xinuwin/index.d.ts"] },
};

const own = new Map<string, { text: string; version: number }>();
let versions = 0;

/** A recording's files may be in folders above its entry's. */
export const pathOf = (name: string): string => (ts as unknown as Paths).normalizePath(FOLDER + name);
type Paths = { normalizePath(path: string): string };

export function setFiles(files: [name: string, text: string][]): void {
  const before = new Map(own);
  own.clear();
  for (const [name, text] of files) {
    const known = before.get(pathOf(name));
    own.set(pathOf(name), known?.text === text ? known : { text, version: ++versions });
  }
}

const readFile = (path: string): string | undefined => own.get(path)?.text ?? DECLARATIONS[path];

export const service: ts.LanguageService = ts.createLanguageService({
  getCompilationSettings: () => OPTIONS,
  getScriptFileNames: () => [...own.keys(), "/globals.d.ts", "/xinuwin/index.d.ts", "/xinuwin/without-rxjs.d.ts"],
  getScriptVersion: (path) => String(own.get(path)?.version ?? 0),
  getScriptSnapshot: (path) =>
    readFile(path) === undefined ? undefined : ts.ScriptSnapshot.fromString(readFile(path) ?? ""),
  getCurrentDirectory: () => "/",
  getDefaultLibFileName: () => "/lib.es2023.d.ts",
  useCaseSensitiveFileNames: () => true,
  fileExists: (path) => readFile(path) !== undefined,
  readFile,
});
