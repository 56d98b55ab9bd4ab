// Makes dist/types/: the package's declarations, which `xinuwin new` also copies into a user's folder.

import { execSync } from "node:child_process";
import { writeFileSync } from "node:fs";

// TypeScript turns to a name with a * in it only when it finds no package, so an installed rxjs always wins.
const WITHOUT_RXJS = `// The type of \`machine.trace\` where rxjs is not installed. For \`pipe\` and its operators: npm install rxjs@7

declare module "rxjs*" {
  export interface Observer<T> {
    next(value: T): void;
    error(error: unknown): void;
    complete(): void;
  }
  export interface Subscription {
    readonly closed: boolean;
    add(teardown: (() => void) | { unsubscribe(): void }): void;
    unsubscribe(): void;
  }
  export interface Observable<T> {
    subscribe(observer?: Partial<Observer<T>> | ((value: T) => void)): Subscription;
    forEach(next: (value: T) => void): Promise<void>;
  }
}
`;

export function buildTypes(): void {
  execSync("node node_modules/typescript/bin/tsc --project scripts/tsconfig.types.json", { stdio: "inherit" });
  writeFileSync("dist/types/without-rxjs.d.ts", WITHOUT_RXJS);
}
