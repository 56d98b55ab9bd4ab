// esbuild adds a number to the name of a variable that hides another: an inner `worker` becomes `worker2`. A function
// takes its name from its variable, a process from its function, and a recording holds the names of both. So we give
// the same numbers, but only to the variables that name a function or a class.

import type { AnyNode, Identifier } from "acorn";
import type { Scope, Variable } from "eslint-scope";
import { ADDED_NAMES, RESERVED_NAMES } from "../esbuild.ts";
import { isFunction, nodeOf, targetOf } from "../syntax.ts";
import type { Draft } from "./draft.ts";

export function numberHidingNames(draft: Draft): void {
  const global = draft.scopes.globalScope as Scope;
  /** The names that are in use in the scope that is being visited, and in those around it. */
  const taken = new Set([
    ...RESERVED_NAMES,
    ...ADDED_NAMES,
    ...global.through.map(({ identifier }) => identifier.name),
  ]);
  /** The names that the translated code needs. A variable of the user's that has one must make way. */
  const needed = new Set(["require", "module", ...ADDED_NAMES]);

  function take(name: string): string {
    let free = name;
    for (let number = 2; taken.has(free); number++) free = name + number;
    taken.add(free);
    return free;
  }

  function visit(scope: Scope): void {
    const names = scope.variables.filter(isCounted).map((variable) => {
      const name = take(variable.name);
      if (name !== variable.name && (namesFunction(variable) || needed.has(variable.name))) {
        needed.add(name);
        rename(draft, variable, name);
      }
      return name;
    });
    const unseen = scope.type === "module" ? importedNames(draft.source) : [];
    const others = new Set([...unseen, ...(scope.variableScope === scope ? blockFunctionsIn(scope) : [])]);
    for (const name of others) if (!scope.set.has(name)) names.push(take(name));
    for (const child of scope.childScopes) visit(child);
    for (const name of names) taken.delete(name);
  }
  for (const scope of global.childScopes) visit(scope);
}

function isCounted({ defs, scope, references }: Variable): boolean {
  if (scope.type !== "class") return defs.length > 0;
  // This is the name that a class has inside itself. For a declared class, esbuild counts only the one outside.
  return nodeOf(scope.block).type === "ClassExpression" && (references.length > 0 || scope.upper?.type === "module");
}

function rename(draft: Draft, variable: Variable, name: string): void {
  const all = variable.defs.flatMap(({ node }) =>
    node.type === "ClassDeclaration" ? draft.scopes.getDeclaredVariables(node) : variable,
  );
  for (const { identifiers, references } of all)
    for (const node of [...identifiers, ...references.map(({ identifier }) => identifier)])
      draft.replaceName(node as Identifier, name);
  if (variable.scope.type === "module") draft.renamed.set(variable.name, name);
}

function namesFunction({ defs, references }: Variable): boolean {
  const isAnonymous = (node: AnyNode): boolean => (isFunction(node) || node.type === "ClassExpression") && !node.id;
  return (
    defs.some(({ type }) => type === "FunctionName" || type === "ClassName") ||
    references.some(({ writeExpr, identifier }) => {
      const value = writeExpr && nodeOf(writeExpr);
      return value && isAnonymous(value) && targetOf(value) === identifier;
    })
  );
}

/**
 * The plain functions that are declared in the blocks of a function. For each, esbuild declares a `var` of the same
 * name in the whole function, as old JavaScript did, unless a block in between has a variable of that name.
 */
function blockFunctionsIn(scope: Scope): string[] {
  const blocks = scope.childScopes.filter(({ variableScope }) => variableScope === scope.variableScope);
  return blocks.flatMap((block) => {
    const own = block.variables.filter(
      ({ defs: [def] }) => def?.node.type === "FunctionDeclaration" && !def.node.generator && !def.node.async,
    );
    const deeper = blockFunctionsIn(block).filter((name) => !block.set.has(name));
    return [...own.map(({ name }) => name), ...deeper];
  });
}

/** sucrase has removed the imports that are not used as values. To esbuild their names are taken all the same. */
function importedNames(source: string): string[] {
  const clauses = source.matchAll(/(?:^|;)\s*import\s*(?!\s|type\b)([^'";]*?)\bfrom\s*['"]/gm);
  const specifiers = Array.from(clauses, ([, clause = ""]) => clause.split(/[{},]/)).flat();
  return specifiers.flatMap((each) => (/^\s*type\s+\w/.test(each) ? [] : (/[\w$]+(?=\s*$)/.exec(each)?.[0] ?? [])));
}
