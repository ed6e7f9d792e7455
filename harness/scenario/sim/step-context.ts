import { InterleaveError } from '../../trace/interleave-error';
import { preview } from '../../trace/preview';
import type { RunningActor } from '../driver/actors';
import type { Driver } from '../driver/driver';
import type { Run } from '../run';
import type { Script } from '../script';

/** What the functions of `sim` work with. */
export interface StepContext {
  run: Run;
  driver: Driver;
  script: Script;
}

/** Makes a step of `body`: a function for `sim` whose errors point at the line that called it. */
export function step<Args extends unknown[], T>(
  { script, run }: StepContext,
  name: string,
  body: (...args: Args) => Promise<T>,
  asActor?: (actor: RunningActor, ...args: Args) => Promise<T>,
): (...args: Args) => Promise<T> {
  const perform = (args: Args): Promise<T> => {
    // The scenario may have changed the page, or what is in view, since its last step.
    run.world.frames.look();
    return body(...args);
  };
  const callee = (...args: Args): Promise<T> =>
    script.perform(name, callee, () => perform(args), asActor && ((actor) => asActor(actor, ...args)));
  return callee;
}

/** Refuses an argument, for the callers that have no type checker. */
export function need(valid: boolean, name: string, expected: string, given: unknown): asserts valid {
  if (valid) return;
  const error = new InterleaveError(`sim.${name} needs ${expected}, but got ${preview(given)}.`);
  Error.captureStackTrace(error, need);
  throw error;
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | undefined)?.then === 'function';
}
