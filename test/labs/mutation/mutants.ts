// Makes the mutants of a solution: each is its text with one small change.

import { parse } from "acorn";
import { transformSync } from "esbuild";
import { childrenOf } from "../../../languages/typescript/syntax.ts";

const LOOSER = { "<": "<=", "<=": "<", ">": ">=", ">=": ">" };
const COMPARING = /^[<>]=?$|^[=!]==$/;
/** A number that is given to one of these is a bound too. */
const SIZING = /\b(screate|Ring|min|max|signaln|sreset)$/;

/** Each has a `name`, which stays the same when other lines of the solution change, and its `source`. */
export function mutantsOf(solution) {
  const { code } = transformSync(solution, { loader: "ts", target: "esnext" });
  const program = parse(code, { ecmaVersion: "latest", sourceType: "module" });
  const textOf = (node) => code.slice(node.start, node.end);
  const brief = (node) => textOf(node).replace(/\s+/g, " ").slice(0, 60).trim();

  const nodes = [];
  function visit(node, parent) {
    // No check runs `main`.
    if (node.type === "FunctionDeclaration" && node.id?.name === "main") return;
    nodes.push({ node, parent });
    for (const child of childrenOf(node)) visit(child, node);
  }
  visit(program);

  const mutants = [];
  const counts = new Map();
  /** An edit is a span and its new text. */
  function add(name, edits, preface = "") {
    counts.set(name, (counts.get(name) ?? 0) + 1);
    let source = code;
    for (const [{ start, end }, text] of edits.toSorted(([a], [b]) => b.start - a.start))
      source = source.slice(0, start) + text + source.slice(end);
    mutants.push({ name: counts.get(name) > 1 ? `${name} #${counts.get(name)}` : name, source: preface + source });
  }

  for (const { node, parent } of nodes) {
    const statements = node.type === "BlockStatement" ? node.body : [];
    for (const [index, statement] of statements.entries()) {
      const next = statements[index + 1];
      if (statement.type !== "VariableDeclaration") add(`dropped: ${brief(statement)}`, [[statement, ";"]]);
      if (next)
        add(`swapped: ${brief(statement)} WITH ${brief(next)}`, [
          [statement, textOf(next)],
          [next, textOf(statement)],
        ]);
    }
    if (node.type === "WhileStatement")
      add(`if for while: ${brief(node)}`, [[{ start: node.start, end: node.start + "while".length }, "if"]]);
    if (node.type === "BinaryExpression" && LOOSER[node.operator])
      add(`${LOOSER[node.operator]} in: ${brief(node)}`, [
        [
          { start: node.left.end, end: node.right.start },
          code.slice(node.left.end, node.right.start).replace(node.operator, LOOSER[node.operator]),
        ],
      ]);
    const isCompared = parent?.type === "BinaryExpression" && COMPARING.test(parent.operator);
    const isSize = parent?.arguments?.includes(node) && SIZING.test(textOf(parent.callee));
    const isBound = typeof node.value === "number" || (node.type === "Identifier" && /^[A-Z_]+$/.test(node.name));
    if (isBound && (isCompared || isSize))
      for (const by of ["+ 1", "- 1"])
        add(`${textOf(node)} ${by} in: ${brief(parent)}`, [[node, `(${textOf(node)} ${by})`]]);
  }

  // Where the solution is a table, its neighbours and its bounds are the cells.
  const table = nodes.find(({ node }) => node.type === "VariableDeclarator" && node.id.name === "tables")?.node;
  for (const { node } of nodes.filter(({ node }) => node.start > table?.start && node.end <= table?.end)) {
    for (const [index, cell] of (node.elements ?? []).entries()) {
      const next = node.elements[index + 1];
      if (typeof cell.value === "number")
        for (const value of [cell.value - 1, cell.value + 1])
          add(`${value} in: ${brief(node)}`, [[cell, String(value)]]);
      else if (cell.elements && next && textOf(cell) !== textOf(next))
        add(`swapped: ${brief(cell)} WITH ${brief(next)}`, [
          [cell, textOf(next)],
          [next, textOf(cell)],
        ]);
    }
  }

  for (const field of fieldsIn(nodes))
    add(`moved to the module: ${field}`, movesOf(field, nodes, textOf), "let moved;\n");
  return mutants;
}

const isFieldOf = ({ type, computed, object, property }) =>
  type === "MemberExpression" &&
  !computed &&
  property.type === "Identifier" &&
  /^(Identifier|ThisExpression)$/.test(object.type);

const isDeclared = ({ type, key, value, method }, parent) =>
  (type === "PropertyDefinition" || (parent?.type === "ObjectExpression" && type === "Property" && !method)) &&
  key.type === "Identifier" &&
  value &&
  !/Function/.test(value.type);

/** Those that the solution itself gives a value, and uses. */
function fieldsIn(nodes) {
  const used = nodes.filter(({ node }) => isFieldOf(node));
  const isSet = ({ node, parent }) =>
    (parent.type === "AssignmentExpression" && parent.left === node) || parent.type === "UpdateExpression";
  const declared = nodes.filter(({ node, parent }) => isDeclared(node, parent)).map(({ node }) => node.key.name);
  return new Set(
    used
      .filter((each) => isSet(each) || declared.includes(each.node.property.name))
      .map(({ node }) => node.property.name),
  );
}

function movesOf(field, nodes, textOf) {
  return nodes.flatMap(({ node, parent }) => {
    if (isFieldOf(node) && node.property.name === field) return [[node, "moved"]];
    if (!isDeclared(node, parent) || node.key.name !== field) return [];
    const at = { start: node.value.start, end: node.value.start };
    return [node.shorthand ? [node, `${field}: moved = ${textOf(node.value)}`] : [at, "moved = "]];
  });
}
