/** Misuse of the harness or a fault in its set-up, as opposed to a failure of the app under test. */
export class InterleaveError extends Error {
  override name = 'InterleaveError';
}

/** The app did what no app should, such as loop for ever. `check` returns this, where it rejects for misuse. */
export class AppFailure extends InterleaveError {
  readonly appFailure = true;
}

export class EndlessLoop extends AppFailure {
  readonly endless = true;
}

export const isEndlessLoop = (error: unknown): error is EndlessLoop => isInterleaveError(error) && 'endless' in error;

/** Checks by name, because the host and the test file live in different realms, each with its own class. */
export function isInterleaveError(error: unknown): error is InterleaveError {
  return (error as Partial<Error> | undefined)?.name === 'InterleaveError';
}

/** The error of a self-test which found that a private part of another package no longer works as the harness expects. */
export function brokenHook(packageName: string, version: string | undefined, what: string): InterleaveError {
  return new InterleaveError(
    `react-interleave does not work with ${packageName} ${version ?? '(version unknown)'}: ${what}. ` +
      `Its verdicts could be wrong. Use an earlier release of ${packageName}, and report this version.`,
  );
}
