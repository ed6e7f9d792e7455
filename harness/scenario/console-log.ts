import { logLine, preview } from '../trace/preview';
import type { Recorder } from '../trace/recorder';
import { isAssertion } from './assertions';
import type { FailOn } from './options';

function asError(thrown: unknown): Error {
  if (typeof (thrown as Partial<Error> | undefined)?.message === 'string') return thrown as Error;
  return new Error(`Uncaught ${typeof thrown === 'string' ? thrown : preview(thrown)}`, { cause: thrown });
}

/** Fails a run in which `console.error` was called, if the option `failOn` asks for that. */
export class WarningFailure extends Error {}

/** What the app logged, warned of and threw, and whether that fails the run. */
export class ConsoleLog {
  readonly logs: string[] = [];
  readonly warnings: string[] = [];
  readonly errors: Error[] = [];
  /** Those of `errors` that no error boundary caught. */
  readonly uncaught: Error[] = [];
  private readonly inThisMove = new Set<string>();

  constructor(
    private readonly recorder: Recorder,
    private readonly failOn: readonly FailOn[],
    private readonly fail: (error: Error) => void,
  ) {}

  beginMove(): void {
    this.inThisMove.clear();
  }

  log(values: unknown[]): void {
    if (this.recorder.ended) return;
    const line = logLine(values);
    this.logs.push(line);
    this.recorder.message('logs', line);
  }

  warning(text: string, values: unknown[]): void {
    if (this.recorder.ended) return;
    // React 19 tells only the console of what an error boundary has caught.
    const assertion = values.find(isAssertion);
    if (assertion) this.fail(assertion as Error);
    this.warnings.push(text);
    this.recorder.message('warnings', text);
    if (this.failOn.includes('warning')) this.fail(new WarningFailure(`console.error was called: ${text}`));
  }

  /**
   * `provisional`: the window saw it only because React 16 to 18 call components from an event
   * listener. If no error boundary takes it, React throws it again.
   */
  error(thrown: unknown, provisional: boolean): void {
    if (this.recorder.ended) return;
    const error = asError(thrown);
    // React tries a failed render again, and each try throws anew.
    if (!this.inThisMove.has(error.message)) {
      this.errors.push(error);
      this.recorder.message('errors', error.message);
    }
    if (provisional) this.inThisMove.add(error.message);
    else if (!isAssertion(error)) this.uncaught.push(error);
    if (isAssertion(error) || (!provisional && this.failOn.includes('error'))) this.fail(error);
  }
}
