import { active } from './active';
import { calledByRunner } from './caller';
import type { BrowserWindow } from './jsdom-internals';
import type { Callable } from './properties';

const RETRY_MS = 1;
const realSetTimeout = setTimeout;
let sleepers = 0;
let renewedMs = 0;

const realNowMs = (): number => process.uptime() * 1000;

/** Restarts the timeouts that the runner has set on the window, such as the test's time limit. */
export function renewTimeLimits(): void {
  renewedMs = realNowMs();
}

/** Waits in real time. Timeouts from before the run may fire meanwhile, as the scenario could be awaiting one. */
export async function sleepInRealTime(ms: number): Promise<void> {
  sleepers++;
  await new Promise((resolve) => realSetTimeout(resolve, ms));
  sleepers--;
}

/**
 * A real timer that was set before a run would fire in it at a different place each time. So a
 * timeout that falls due waits for the end of the run, and an interval skips its turn.
 */
export function holdEarlierTimers(window: BrowserWindow): void {
  const { setTimeout, clearTimeout } = window;
  /** Maps the id of a postponed timeout to the id of the real timer that will try it again. */
  const retries = new Map<unknown, number>();

  function hold<T extends Callable>(original: T, repeats: boolean): T {
    function apply(target: Callable, self: unknown, [handler, ...rest]: unknown[]): unknown {
      // The runner's own timers are not held, because a test's time limit must be able to fire during a run.
      const exempt = typeof handler !== 'function' || calledByRunner(apply);
      function fire(this: unknown, ...args: unknown[]): void {
        retries.delete(id);
        if (!active.run || (sleepers > 0 && !repeats)) Reflect.apply(handler as Callable, this, args);
        else if (!repeats) retries.set(id, setTimeout.call(window, fire.bind(this, ...args), RETRY_MS) as never);
      }
      const setMs = realNowMs();
      function ring(): void {
        retries.delete(id);
        const leftMs = renewedMs > setMs ? renewedMs + Number(rest[0]) - realNowMs() : 0;
        if (leftMs > 0) retries.set(id, setTimeout.call(window, ring, leftMs) as never);
        else Reflect.apply(handler as Callable, undefined, rest.slice(1));
      }
      const own = exempt ? (repeats || typeof handler !== 'function' ? handler : ring) : fire;
      const id: unknown = Reflect.apply(target, self, [own, ...rest]);
      return id;
    }
    return new Proxy<T>(original, { apply });
  }

  function clear(target: Callable, self: unknown, args: unknown[]): unknown {
    if (retries.has(args[0])) clearTimeout.call(window, retries.get(args[0]));
    retries.delete(args[0]);
    return Reflect.apply(target, self, args);
  }

  window.setTimeout = hold(window.setTimeout, false);
  window.setInterval = hold(window.setInterval, true);
  window.clearTimeout = new Proxy<typeof clearTimeout>(clearTimeout, { apply: clear });
  window.clearInterval = new Proxy<typeof clearInterval>(window.clearInterval, { apply: clear });
}
