import { InterleaveError } from '../errors/interleave-error';
import type { Move } from '../trace/types';
import { isThenable, need, type Stage, step } from './stage';

export interface TimeSteps {
  advance(ms: number): Promise<void>;
  /** Advances to the next animation frame. */
  frame(): Promise<void>;
  /** Runs until only repeating timers and unanswered `request`s are left, or for a minute of virtual time. */
  settle(): Promise<void>;
  /** Runs until `predicate` returns something truthy, and resolves to that. A throw counts as false. */
  until<T>(predicate: () => T): Promise<NonNullable<T>>;
  /** Runs `script`, during which React's tasks wait for `next`. */
  manual<T>(script: () => Promise<T>): Promise<T>;
  /** Makes the move that has been ready longest, and resolves to it, or to `undefined` if none is ready. */
  next(): Promise<Move | undefined>;
}

export function timeSteps(stage: Stage): TimeSteps {
  const { run, driver, script } = stage;

  async function until<T>(predicate: () => T): Promise<NonNullable<T>> {
    need(typeof predicate === 'function', 'until', 'a function', predicate);
    let value: T | undefined;
    let thrown: unknown;
    const holds = (): boolean => {
      try {
        [value, thrown] = [predicate(), undefined];
      } catch (error) {
        [value, thrown] = [undefined, error];
      }
      need(!isThenable(value), 'until', 'a predicate that is not async', value);
      return Boolean(value);
    };
    await driver.until(holds, (reason) => {
      const last = thrown ? `It last threw: ${(thrown as Error).message ?? thrown}` : `It last returned ${value}.`;
      return new InterleaveError(`The predicate of sim.until can never hold: ${reason}.\n${last}`);
    });
    return value as NonNullable<T>;
  }

  function manual<T>(body: () => Promise<T>): Promise<T> {
    const held = async (): Promise<T> => {
      need(typeof body === 'function', 'manual', 'an async function', body);
      driver.manualDepth++;
      try {
        return await body();
      } finally {
        driver.manualDepth--;
      }
    };
    return script.block('manual', manual, held, () => driver.drain());
  }

  return {
    advance: step(stage, 'advance', (ms) => {
      need(Number.isFinite(ms) && ms >= 0, 'advance', 'a number of milliseconds, 0 or more', ms);
      return driver.advance(Math.ceil(ms));
    }),
    frame: step(stage, 'frame', () => driver.frame()),
    settle: step(stage, 'settle', () => driver.settle()),
    until: step(stage, 'until', until),
    manual,
    next: step(stage, 'next', async () => {
      const task = await driver.next();
      return task && { atMs: run.world.clock.nowMs, actor: task.actor, label: task.label };
    }),
  };
}
