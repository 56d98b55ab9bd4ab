// As much of Node's `process` as the package that stands in for its `assert` looks at. Users' programs do not see it.

export const process = { env: {}, stderr: {}, emitWarning(): void {} };
