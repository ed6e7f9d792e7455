/** Misuse of the harness or a fault in its set-up, as opposed to a failure of the app under test. */
export class InterleaveError extends Error {
  override name = 'InterleaveError';
}

/** Checks by name, because the host and the test file live in different realms, each with its own class. */
export function isInterleaveError(error: unknown): error is InterleaveError {
  return (error as Partial<Error> | undefined)?.name === 'InterleaveError';
}
