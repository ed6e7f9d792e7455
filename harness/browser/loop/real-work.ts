import { InterleaveError } from '../../trace/interleave-error';
import type { EventLoop } from './event-loop';

const MAX_WAIT_MS = 30_000;
const { setTimeout: realSetTimeout, clearTimeout: realClearTimeout } = globalThis;

/**
 * Makes work that takes real time into one task, which is ready at once. The loop starts the work
 * when that task's turn comes and waits for it, so how long it takes changes nothing in the run.
 */
export function asTask<T>(loop: EventLoop, label: string, start: () => T | PromiseLike<T>, late?: string): Promise<T> {
  return new Promise((resolve, reject) => {
    let settle = (): void => {};
    const prepare = (): Promise<void> =>
      new Promise((ready, giveUp) => {
        const timer = realSetTimeout(() => {
          const bound = `did not finish in ${MAX_WAIT_MS} ms of real time, which is the bound`;
          giveUp(new InterleaveError(`${label} ${bound}. Replace it with a sim.service.`));
        }, MAX_WAIT_MS).unref();
        const done = (outcome: () => void): void => {
          settle = outcome;
          realClearTimeout(timer);
          ready();
        };
        (async () => start())().then(
          (value) => done(() => resolve(value)),
          (error) => done(() => reject(error)),
        );
      });
    loop.post({ actor: 'browser', label, late, prepare, run: () => settle() });
  });
}
