import { EndlessLoop } from '../../trace/interleave-error';
import type { MoveGuard } from '../loop/event-loop';
import type { BrowserWindow } from './jsdom-internals';
import { defineValue, replaceValue, type Undo } from './properties';

const MAX_MICROTASKS_IN_A_MOVE = 1_000_000;

/** How many more microtasks the current move may run. There is no limit between moves. */
let left = Number.POSITIVE_INFINITY;
let onSpent = (): void => {};

/** Counts one microtask, and returns false once the move has exceeded its limit. */
export function admitMicrotask(): boolean {
  if (--left === -1) onSpent();
  return left >= 0;
}

/**
 * Both `then` and `await` read a promise's `constructor`, which is the one cheap place to count them.
 * An `await` that finds a foreign constructor goes through `then`, where the loop can be cut.
 */
export function countPromises({ Promise: { prototype } }: BrowserWindow): void {
  const { value: own } = Object.getOwnPropertyDescriptor(prototype, 'constructor') ?? {};
  if (!own) return;
  Object.defineProperty(prototype, 'constructor', {
    configurable: true,
    get: () => (admitMicrotask() ? own : undefined),
    set(value: unknown) {
      defineValue(this, 'constructor', value);
    },
  });
}

/**
 * Breaks an endless loop of microtasks, such as `while (true) await null`. Past the limit, no promise callback runs for
 * the rest of the move.
 */
export function microtaskGuard({ Promise: Own }: BrowserWindow, fail: (error: unknown) => void): MoveGuard {
  let restore: Undo | undefined;
  function cut(): void {
    restore = replaceValue(Own.prototype, 'then', () => new Own(() => {}));
    fail(
      new EndlessLoop(
        `Endless loop of microtasks: one move queued ${MAX_MICROTASKS_IN_A_MOVE}, which is the bound. A browser would freeze. ` +
          'Look for a loop that awaits only promises that are already settled, or a callback that queues itself.',
      ),
    );
  }
  return {
    beforeMove() {
      left = MAX_MICROTASKS_IN_A_MOVE;
      onSpent = cut;
    },
    afterMove() {
      left = Number.POSITIVE_INFINITY;
      onSpent = () => {};
      restore?.();
      restore = undefined;
    },
  };
}
