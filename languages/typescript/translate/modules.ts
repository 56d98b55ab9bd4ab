// From `import` and `export` to `require` and `module.exports`.

import type { AnyNode, ExportDefaultDeclaration, ExportNamedDeclaration, Identifier, ImportDeclaration } from "acorn";
import type { Draft } from "./draft.ts";

/** A line that goes above the module's own, and the line of the source for which it stands. */
export interface HeadLine {
  text: string;
  line: number;
}

const HELPERS = [
  '"use strict";',
  "var __export = (to, all) => { for (const name in all) Object.defineProperty(to, name, { get: all[name], enumerable: true }); };",
  "var __copy = (to, from, except) => { for (const name in from) if (name !== except && !Object.hasOwn(to, name)) __export(to, { [name]: () => from[name] }); return to; };",
  "var __toESM = (from) => __copy(from?.__esModule ? {} : { default: from }, Object(from));",
  // As with esbuild, importers get a copy. So with `--preempt` each use of an import is a step, a constant's too.
  'var __toCommonJS = (all) => __copy(Object.defineProperty({}, "__esModule", { value: true }), all);',
];
const DEFAULT = "stdin_default";

/** `import { "a b" as c }` is allowed too. */
const nameOf = (node: AnyNode): string => String(Object(node).name ?? Object(node).value);
const memberOf = (object: string, name: string): string =>
  /^[a-z_$][\w$]*$/i.test(name) ? `${object}.${name}` : `${object}[${JSON.stringify(name)}]`;

/** Edits the draft, and returns what must go above it. */
export function toCommonJs(draft: Draft): HeadLine[] {
  const { body } = draft.program;
  const converter = new Converter(draft);
  for (const node of body) if (node.type === "ImportDeclaration") converter.useImports(node);
  for (const node of body) converter.convert(node);
  const getters = Array.from(converter.exports, ([name, value]) => `${JSON.stringify(name)}: () => ${value}`);
  const exporting = body.some(({ type }) => type.startsWith("Export"))
    ? [
        "var stdin_exports = {};",
        `__export(stdin_exports, { ${getters} });`,
        "module.exports = __toCommonJS(stdin_exports);",
      ]
    : [];
  return [...[...HELPERS, ...exporting].map((text) => ({ text, line: 1 })), ...converter.requires];
}

class Converter {
  readonly requires: HeadLine[] = [];
  /** For each exported name, and each imported one, the expression that gives its value. */
  readonly exports = new Map<string, string>();
  private readonly imports = new Map<string, string>();
  /** The variable that holds what a statement has required. */
  private readonly holders = new Map<AnyNode, string>();

  constructor(private readonly draft: Draft) {}

  /** An import is live: each use of it looks into its module. */
  useImports(node: ImportDeclaration): void {
    const { draft } = this;
    const whole = node.specifiers.find(({ type }) => type === "ImportNamespaceSpecifier");
    if (whole) this.holders.set(node, whole.local.name);
    for (const specifier of node.specifiers.filter((each) => each !== whole)) {
      const value = memberOf(this.holderOf(node), "imported" in specifier ? nameOf(specifier.imported) : "default");
      this.imports.set(specifier.local.name, value);
      const [variable] = draft.scopes.getDeclaredVariables(specifier as never);
      for (const { identifier } of variable?.references ?? []) draft.replaceName(identifier as Identifier, value);
    }
  }

  convert(node: AnyNode): void {
    if (node.type === "ImportDeclaration") this.require(node);
    else if (node.type === "ExportDefaultDeclaration") this.exportDefault(node);
    else if (node.type === "ExportNamedDeclaration") this.exportNamed(node);
    else if (node.type === "ExportAllDeclaration") {
      this.require(node);
      if (node.exported) this.exports.set(nameOf(node.exported), this.holderOf(node));
      else
        this.requires.push({
          text: `var __all = __copy(module.exports, ${this.holderOf(node)}, "default");`,
          line: lineOf(node),
        });
    }
  }

  private holderOf(node: AnyNode): string {
    const base = String(Object(node).source.value)
      .replace(/^.*\/|\.\w+$/g, "")
      .replace(/\W/g, "_");
    let name = `import_${base}`;
    const isTaken = (): boolean => [...this.holders.values()].includes(name) || this.draft.code.includes(name);
    for (let nth = 2; !this.holders.has(node) && isTaken(); nth++) name = `import_${base}${nth}`;
    if (!this.holders.has(node)) this.holders.set(node, name);
    return this.holders.get(node) as string;
  }

  private require(node: AnyNode): void {
    const { source, specifiers = [], exported } = Object(node);
    const call = `require(${JSON.stringify(source.value)})`;
    const needsDefault = (each: AnyNode): boolean =>
      /Default|Namespace/.test(each.type) || nameOf(Object(each).imported ?? Object(each).local) === "default";
    const value = exported || specifiers.some(needsDefault) ? `__toESM(${call})` : call;
    this.requires.push({ text: `var ${this.holderOf(node)} = ${value};`, line: lineOf(node) });
    this.draft.replace(node, "");
  }

  private exportDefault({ start, end, declaration }: ExportDefaultDeclaration): void {
    const { draft } = this;
    const isDeclared = declaration.type.endsWith("Declaration");
    const name: string | undefined = isDeclared ? Object(declaration).id?.name : undefined;
    const words = { start, end: draft.code.indexOf("default", start) + "default".length };
    draft.replace(words, name ? "" : `var ${DEFAULT} =`);
    if (isDeclared && !name) draft.insert(end, ";");
    this.exports.set("default", name ?? DEFAULT);
  }

  private exportNamed(node: ExportNamedDeclaration): void {
    const { draft } = this;
    const { declaration, source, specifiers } = node;
    if (source) this.require(node);
    else draft.replace({ start: node.start, end: declaration?.start ?? node.end }, "");
    const declared = declaration ? draft.scopes.getDeclaredVariables(declaration as never) : [];
    // A function declares its parameters too.
    for (const { name, scope } of declared) if (scope.type === "module") this.exports.set(name, name);
    for (const { local, exported } of specifiers) {
      const name = nameOf(local);
      this.exports.set(
        nameOf(exported),
        source ? memberOf(this.holderOf(node), name) : (this.imports.get(name) ?? name),
      );
    }
  }
}

const lineOf = (node: AnyNode): number => node.loc?.start.line ?? 1;
