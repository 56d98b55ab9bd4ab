/** The program did not do again what it did before. Searching, rewinding and replaying all depend on that. */
export class NotRepeatable extends Error {
  constructor(readonly why: string) {
    super(`the program does not repeat itself: ${why}`);
  }
}
