import { InterleaveError } from '../errors/interleave-error';
import { isThenable, need, type Stage, step } from './stage';
import type { TimeSteps } from './types';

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
