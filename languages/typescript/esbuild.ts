// What esbuild's output looks like. No other file knows: the rewriter asks here, and the page's translator
// writes the same forms with the help of this file. An example of a module, as esbuild gives it to us:
//
//   var __toESM = ...;                                 helpers, whose names begin with __
//   var stdin_exports = {};                            the exports
//   __export(stdin_exports, { default: () => main });
//   module.exports = __toCommonJS(stdin_exports);
//   var x = __toESM(require("xinuwin"));               import * as x from "xinuwin"
//   var import_ring = require("./ring.ts");            import { put } from "./ring.ts"
//   (0, import_ring.put)(import_ring.SIZE);            put(SIZE)

import type { AnyNode, Expression, Identifier, Program } from "acorn";
import MagicString from "magic-string";
import { isName, keyOf, walk } from "./syntax.ts";

/** esbuild writes any other letter as an escape. Recordings depend on such names getting no special treatment here. */
const isAscii = (name: string): boolean => /^[\w$]+$/.test(name);

// Reading it

/** Whether a variable has a name such as the helpers have, or the object of exports. A user's variable may have one too. */
export const looksLikeHelper = (name: string): boolean => name.startsWith("__") || name.endsWith("_exports");

/** Makes the test of whether a variable is a helper. That is so only if its name is nowhere in the user's source. */
export function helperTestFor(source: string, translation: string): (name: string) => boolean {
  // The page's translator has renamed the user's variables that had its own names.
  if (translation.startsWith(HELPERS)) return (name) => name !== DEFAULT_EXPORT && ADDED_NAMES.includes(name);
  // The translator may have added a number to the user's name, and rewrite/names.ts a `$`.
  const stemOf = (name: string): string => name.replace(/[\d$]+$/, "");
  const written = new Set(source.match(/\b__[\w$]*|\bstdin_exports\d*/g)?.map(stemOf));
  return (name) => isAscii(name) && /^(__|stdin_exports\d*$)/.test(name) && !written.has(stemOf(name));
}

/** Whether this statement at the top of a file only helps to make a module of it. */
export function isScaffolding(statement: AnyNode, isHelper: (name: string) => boolean): boolean {
  if (statement.type === "VariableDeclaration") {
    const { id, init } = statement.declarations[0] ?? {};
    if (statement.kind !== "var" || id?.type !== "Identifier" || !init || !isHelper(id.name)) return false;
    return id.name.startsWith("__") || (init.type === "ObjectExpression" && init.properties.length === 0);
  }
  if (statement.type !== "ExpressionStatement") return false;
  const { expression, directive } = statement;
  const value = expression.type === "AssignmentExpression" ? expression.right : undefined;
  return directive === "use strict" || argumentOf(value, "__toCommonJS") !== undefined;
}

/** For the call `require("a")`, gives `a`. */
export function requiredBy(node: AnyNode | null | undefined): string | undefined {
  const argument = argumentOf(node, "require");
  return argument?.type === "Literal" && typeof argument.value === "string" ? argument.value : undefined;
}

export interface ImportedModule {
  /** The variable that holds the module. */
  holder: string;
  specifier: string;
  /** The helper through which the module goes first. It copies every name, and adds `default`. */
  converter?: string;
}

/** What the node imports, if it is the declarator that esbuild has made of an import. */
export function importedBy(node: AnyNode): ImportedModule | undefined {
  if (node.type !== "VariableDeclarator" || node.id.type !== "Identifier" || !isAscii(node.id.name)) return undefined;
  const converted = argumentOf(node.init, "__toESM");
  const specifier = requiredBy(converted ?? node.init);
  return specifier === undefined ? undefined : { holder: node.id.name, specifier, converter: converted && "__toESM" };
}

export function importsOf(tree: Program): ImportedModule[] {
  const declarators = tree.body.flatMap((each) => (each.type === "VariableDeclaration" ? each.declarations : []));
  return declarators.flatMap((each) => importedBy(each) ?? []);
}

/**
 * The program's own files that this one is sure to need: for each `var` or `const` at the top, the last that its
 * first line requires. A recording of format 1 holds a digest of just these files, so the rule must stay.
 */
export function filesNeededBy(tree: Program, code: string): string[] {
  return tree.body.flatMap((statement) => {
    if (statement.type !== "VariableDeclaration" || statement.kind === "let") return [];
    let last: string | undefined;
    walk(statement, {
      CallExpression(call) {
        const specifier = requiredBy(call);
        if (specifier?.startsWith(".") && !code.slice(statement.start, call.end).includes("\n")) last = specifier;
      },
    });
    return last ?? [];
  });
}

const isHolder = (node: AnyNode): node is Identifier =>
  node.type === "Identifier" && node.name.startsWith("import_") && isAscii(node.name);

/** The parts of a callee that looks like an imported function, as `(0, import_ring.put)` does. */
export function importedFunction(callee: AnyNode): { holder: Identifier; name: string } | undefined {
  if (callee.type !== "SequenceExpression" || callee.expressions.length !== 2) return undefined;
  const [zero, member] = callee.expressions;
  if (zero?.type !== "Literal" || zero.value !== 0 || member?.type !== "MemberExpression") return undefined;
  const { object, property, computed } = member;
  const isNamed = !computed && property.type === "Identifier" && isAscii(property.name);
  return isNamed && isHolder(object) ? { holder: object, name: property.name } : undefined;
}

/** Whether the expression begins with something imported, as `import_ring.shared.put` does. */
export function startsWithImport(node: AnyNode): boolean {
  if (node.type === "MemberExpression") return startsWithImport(node.object);
  if (node.type === "CallExpression") return startsWithImport(node.callee);
  return importedFunction(node) !== undefined || isHolder(node);
}

/**
 * A piece of the output, as the user would have written it. esbuild adds a number to a variable that hides
 * another, as in `count2`; `originalAt` gives the name from the source map, for an index in `text`.
 */
export function asWritten(text: string, originalAt: (index: number) => string | undefined): string {
  const withOwnNames = text.replace(/[\p{ID_Continue}$]+/gu, (word, index: number) => {
    const original = /\d$/.test(word) && originalAt(index);
    return original && word.startsWith(original) ? original : word;
  });
  return withOwnNames
    .replace(/\s+/g, " ")
    .replace(/^0, /, "")
    .replace(/\bimport_(\w+)\.default\b/g, (_, name: string) => name.replace(/^node_/, ""))
    .replace(/\bimport_\w+\./g, "");
}

function argumentOf(node: AnyNode | null | undefined, functionName: string): AnyNode | undefined {
  return node?.type === "CallExpression" && isName(node.callee, functionName) ? node.arguments[0] : undefined;
}

// Enums. Both esbuild and sucrase fill one in with a statement for each member:
//
//   Color[Color["RED"] = 1] = "RED";                   a number can be looked up in both directions
//   Color["NAME"] = "red";                             a string in only one

export interface EnumMember {
  enumName: string;
  key: string;
  value: Expression;
}

export function enumMemberOf(statement: AnyNode | undefined): EnumMember | undefined {
  const outer = statement?.type === "ExpressionStatement" ? assignedElement(statement.expression) : undefined;
  const { object, index, value } = (outer && assignedElement(outer.index)) ?? outer ?? {};
  if (object?.type !== "Identifier" || index?.type !== "Literal" || !value) return undefined;
  return { enumName: object.name, key: keyOf(index), value };
}

/** The parts of `object[index] = value`. */
function assignedElement(node: AnyNode): { object: AnyNode; index: AnyNode; value: Expression } | undefined {
  if (node.type !== "AssignmentExpression" || node.left.type !== "MemberExpression") return undefined;
  return { object: node.left.object, index: node.left.property, value: node.right };
}

/** The code to put before and after a member's value. */
export function enumMemberAround(enumName: string, key: string, isString: boolean): [string, string] {
  const member = `${enumName}[${JSON.stringify(key)}]`;
  return isString ? [`${member} = (`, ");"] : [`${enumName}[${member} = (`, `)] = ${JSON.stringify(key)};`];
}

/**
 * Corrects a fault of esbuild's. In `enum Port { DATA = BASE, STATUS }` it cannot tell the value of the constant `BASE`,
 * and makes `STATUS` undefined. TypeScript counts on from the member before. `parse` is called only if there is need.
 */
export function withEnumsCounted(code: string, parse: () => Program): string {
  if (!code.includes("] = void 0] = ")) return code;
  const text = new MagicString(code);
  walk(parse(), {
    BlockStatement({ body }) {
      const members = body.map(enumMemberOf);
      for (const [index, member] of members.entries()) {
        const before = members[index - 1];
        if (!member || before?.enumName !== member.enumName || before.value.type === "Literal") continue;
        const { start, end } = member.value;
        if (code.startsWith("void 0] = ", start))
          text.update(start, end, `${before.enumName}[${JSON.stringify(before.key)}] + 1`);
      }
    },
  });
  return text.toString();
}

// Writing it, for the page's translator

/** The variable that holds `export default 1`. An anonymous function that is exported so gets this name too. */
export const DEFAULT_EXPORT = "stdin_default";

/** The globals that esbuild keeps for its helpers. A user's variable with such a name gets a number, as in `Error2`. */
export const RESERVED_NAMES = `Buffer Error Math Object Promise Proxy ReferenceError Reflect SuppressedError Symbol
  TypeError Uint8Array WeakSet module require`.split(/\s+/);

/** The variables that the page's translator adds at the top of a file. */
export const ADDED_NAMES = ["__export", "__copy", "__toESM", "__toCommonJS", "__all", "stdin_exports", DEFAULT_EXPORT];

/** Our own helpers, which do what esbuild's do. An importer gets a getter for each name, and reading that is an access. */
export const HELPERS = `"use strict";
var __export = (to, all) => { for (const name in all) Object.defineProperty(to, name, { get: all[name], enumerable: true }); };
var __copy = (to, from, except) => {
  for (const name of Object(from) === from ? Object.getOwnPropertyNames(from) : []) {
    const enumerable = Object.prototype.propertyIsEnumerable.call(from, name);
    if (name !== except && !Object.hasOwn(to, name)) Object.defineProperty(to, name, { get: () => from[name], enumerable });
  }
  return to;
};
var __toESM = (from) => __copy({ __proto__: Object.getPrototypeOf(from ?? {}), ...(from?.__esModule ? {} : { default: from }) }, from);
var __toCommonJS = (all) => __copy(Object.defineProperty({}, "__esModule", { value: true }), all);
`;

/** `exports` has each exported name, and the expression that gives its value. */
export function exportsCode(exports: [name: string, value: string][]): string {
  const getters = exports.map(([name, value]) => `[${JSON.stringify(name)}]: () => ${value}`);
  return `var stdin_exports = {};\n__export(stdin_exports, { ${getters} });\nmodule.exports = __toCommonJS(stdin_exports);\n`;
}

/** The name for the variable that holds a module, unless that name is taken. */
export const holderFor = (specifier: string): string =>
  `import_${specifier.replace(/^.*\/|\.\w+$/g, "").replace(/\W/g, "_")}`;

export function importCode(holder: string, specifier: string, needsDefault: boolean): string {
  const call = `require(${JSON.stringify(specifier)})`;
  return `var ${holder} = ${needsDefault ? `__toESM(${call})` : call};`;
}

/** For `export * from`, after the module has been imported. */
export const reexportCode = (holder: string): string => `var __all = __copy(module.exports, ${holder}, "default");`;

/** A use of an imported name. */
export const importedName = (holder: string, name: string): string =>
  isAscii(name) && !/^\d/.test(name) ? `${holder}.${name}` : `${holder}[${JSON.stringify(name)}]`;

/** A member that is called in place of a plain name. Written so, the call gets no `this`. */
export const calledWithoutThis = (member: string): string => `(0, ${member})`;
