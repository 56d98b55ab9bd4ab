// Turns `import` and `export` into `require` and `module.exports`, in the forms that esbuild gives them.

import type {
  AnyNode,
  ExportAllDeclaration,
  ExportDefaultDeclaration,
  ExportNamedDeclaration,
  Identifier,
  ImportDeclaration,
} from "acorn";
import { DEFAULT_EXPORT, exportsCode, HELPERS, holderFor, importCode, importedName, reexportCode } from "../esbuild.ts";
import { keyOf } from "../syntax.ts";
import type { Draft } from "./draft.ts";

/** A statement that may end in `from "..."`. */
type Linking = ImportDeclaration | ExportNamedDeclaration | ExportAllDeclaration;

export class Modules {
  /** For each imported name, and each exported one, the expression that gives its value. */
  private readonly imports = new Map<string, string>();
  private readonly exports = new Map<string, string>();
  /** The variable that holds the module which a statement names. */
  private readonly holders = new Map<Linking, string>();

  /** `isAsFirstPage` keeps the exports in the order of the source, and loads a module from which nothing is taken. */
  constructor(
    private readonly draft: Draft,
    private readonly isAsFirstPage: boolean,
  ) {}

  /** An import is live: each use of it looks into its module. */
  replaceImportedNames(): void {
    const { draft } = this;
    for (const node of draft.tree.body) {
      if (node.type !== "ImportDeclaration") continue;
      const whole = node.specifiers.find(({ type }) => type === "ImportNamespaceSpecifier");
      if (whole) this.holders.set(node, whole.local.name);
      for (const specifier of node.specifiers.filter((each) => each !== whole)) {
        const value = importedName(this.holderOf(node), takenName(specifier));
        this.imports.set(specifier.local.name, value);
        const [variable] = draft.scopes.getDeclaredVariables(specifier as never);
        for (const { identifier } of variable?.references ?? []) draft.replaceName(identifier as Identifier, value);
      }
    }
  }

  replaceStatements(): void {
    const { tree, text } = this.draft;
    /** The first statement that names no module. Modules are loaded before it runs, wherever they are named. */
    let first: AnyNode | undefined;
    for (const node of tree.body) {
      if (node.type === "ExportDefaultDeclaration") this.exportDefault(node);
      if (node.type === "ExportNamedDeclaration") this.exportNamed(node);
      if (node.type === "ExportAllDeclaration" && node.exported)
        this.exports.set(keyOf(node.exported), this.holderOf(node));
      if ("source" in node && node.source) {
        this.draft.replace(node, this.loadingCode(node, keyOf(node.source)));
        if (first) text.move(node.start, node.end, first.start);
      } else first ??= node;
    }
    const exports = [...this.exports];
    if (!this.isAsFirstPage) exports.sort(([a], [b]) => (a < b ? -1 : 1));
    const hasExports = tree.body.some(({ type }) => type.startsWith("Export"));
    text.prepend(HELPERS + (hasExports ? exportsCode(exports) : ""));
  }

  private holderOf(node: Linking): string {
    const known = this.holders.get(node);
    if (known) return known;
    const first = holderFor(String(node.source?.value));
    const isTaken = (name: string): boolean =>
      [...this.holders.values()].includes(name) || this.draft.code.includes(name);
    let name = first;
    for (let number = 2; isTaken(name); number++) name = first + number;
    this.holders.set(node, name);
    return name;
  }

  private loadingCode(node: Linking, specifier: string): string {
    const holder = this.holderOf(node);
    if (node.type === "ExportAllDeclaration")
      return importCode(holder, specifier, Boolean(node.exported)) + (node.exported ? "" : reexportCode(holder));
    if (this.takesNothing(node)) return ";";
    const needsDefault = node.specifiers.some((each) => takenName(each) === "default");
    return importCode(holder, specifier, needsDefault);
  }

  /** TypeScript drops `import {} from "./a.ts"`, but neither `import "./a.ts"` nor anything in a JavaScript file. */
  private takesNothing({ specifiers, start, source }: ImportDeclaration | ExportNamedDeclaration): boolean {
    const { code, isTypeScript } = this.draft;
    return (
      isTypeScript && !this.isAsFirstPage && specifiers.length === 0 && code.slice(start, source?.start).includes("{")
    );
  }

  private exportDefault({ start, declaration }: ExportDefaultDeclaration): void {
    const { draft } = this;
    const words = { start, end: draft.code.indexOf("default", start) + "default".length };
    const isDeclared = declaration.type === "FunctionDeclaration" || declaration.type === "ClassDeclaration";
    draft.replace(words, isDeclared ? " " : `var ${DEFAULT_EXPORT} =`);
    if (isDeclared && !declaration.id) {
      const isClass = declaration.type === "ClassDeclaration";
      const place = isClass ? declaration.start + "class".length : draft.code.indexOf("(", declaration.start);
      draft.text.appendLeft(place, ` ${DEFAULT_EXPORT}`);
    }
    this.exports.set("default", isDeclared && declaration.id ? this.valueOf(declaration.id.name) : DEFAULT_EXPORT);
  }

  private exportNamed(node: ExportNamedDeclaration): void {
    const { draft } = this;
    const { declaration, source, specifiers } = node;
    if (!source) draft.replace({ start: node.start, end: declaration?.start ?? node.end }, " ");
    const declared = declaration ? draft.scopes.getDeclaredVariables(declaration as never) : [];
    // A function declares its parameters too.
    for (const { name, scope } of declared) if (scope.type === "module") this.exports.set(name, this.valueOf(name));
    for (const { local, exported } of specifiers)
      this.exports.set(
        keyOf(exported),
        source ? importedName(this.holderOf(node), keyOf(local)) : this.valueOf(keyOf(local)),
      );
  }

  private valueOf(name: string): string {
    return this.imports.get(name) ?? this.draft.renamed.get(name) ?? name;
  }
}

/** The name that a specifier takes from the other module. `import * as` takes them all, and so `default` too. */
function takenName(specifier: AnyNode): string {
  if (specifier.type === "ImportSpecifier") return keyOf(specifier.imported);
  return specifier.type === "ExportSpecifier" ? keyOf(specifier.local) : "default";
}
