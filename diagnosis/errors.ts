/** Something that is told to the user in one line, with no stack trace. */
export class UsageError extends Error {
  constructor(
    message: string,
    /** 2 for bad usage or input; 1 if it is the user's program that failed. */
    readonly status: 1 | 2 = 2,
  ) {
    super(message);
  }
}
