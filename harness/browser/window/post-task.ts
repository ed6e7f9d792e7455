import type { Task } from '../loop/event-loop';
import type { World } from '../loop/world';
import type { BrowserWindow } from './jsdom-internals';

/** Ordinary tasks have rank 0. */
const RANKS: Record<string, number> = { 'user-blocking': 2, 'user-visible': 0, background: -1 };
const CONTINUATION_RANK = 1;

interface Options {
  priority?: string;
  delay?: number;
  signal?: AbortSignal;
}

/**
 * Creates `window.scheduler`. A task's priority cannot change once it is posted, and `yield` does not inherit a
 * priority.
 */
export function createScheduler(window: BrowserWindow, { loop, timers }: World): object {
  function postTask(callback: () => unknown, { priority = 'user-visible', delay = 0, signal }: Options = {}) {
    return new window.Promise((resolve, reject) => {
      if (typeof callback !== 'function' || !Object.hasOwn(RANKS, priority)) {
        throw new window.TypeError(`postTask needs a function, and a priority of ${Object.keys(RANKS).join(', ')}.`);
      }
      signal?.throwIfAborted();
      const call = (): void => {
        try {
          resolve(callback());
        } catch (error) {
          reject(error);
        }
      };
      const label = `postTask(${callback.name || 'anonymous'})`;
      const pending: Task | number =
        delay > 0
          ? timers.set(callback.name, call, delay, false)
          : loop.post({ actor: 'browser', label, rank: RANKS[priority], run: () => loop.callback(call) });
      signal?.addEventListener('abort', () => {
        if (typeof pending === 'number') timers.clear(pending);
        else loop.cancel(pending);
        reject(signal.reason);
      });
    });
  }
  return {
    postTask,
    yield: () =>
      new window.Promise<void>((run) => {
        loop.post({ actor: 'browser', label: 'scheduler.yield', rank: CONTINUATION_RANK, run });
      }),
  };
}
