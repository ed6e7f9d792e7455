import { callerFile } from '../../browser/loop/call-site';
import type { Restore } from '../../react/intercept';
import type { TestScheduler } from './test-scheduler';

type SetTimeout = (callback: () => void, ms: number) => unknown;

/** Has `replace` take the next call of `setTimeout` that `isIt`, unless the result is called first. */
export function catchTimer(
  isIt: (callback: () => void, caller: () => string) => boolean,
  replace: (set: SetTimeout, callback: () => void, ms: number) => unknown,
): Restore {
  const original = globalThis.setTimeout;
  const restore = (): void =>
    void (globalThis.setTimeout === catching && Object.assign(globalThis, { setTimeout: original }));
  function apply(target: typeof original, self: unknown, args: [() => void, number]): unknown {
    if (!isIt(args[0], () => callerFile(apply))) return Reflect.apply(target, self, args);
    restore();
    return replace(original, ...args);
  }
  const catching: typeof original = new Proxy(original, { apply });
  globalThis.setTimeout = catching;
  return restore;
}

/** A wait must not run out because the order made a reply slow: its time starts anew when that has come. */
export async function outlastingHeldReplies<T>(
  scheduler: TestScheduler,
  start: () => Promise<T>,
  timerName: string | undefined,
): Promise<T> {
  let over = false;
  let timer: unknown;
  const restore = catchTimer(
    (callback) => !timerName || callback?.name === timerName,
    (set, giveUp, ms) => {
      let seen = scheduler.releases;
      function handleTimeout(): void {
        if (over) return;
        if (seen === scheduler.releases && !scheduler.releaseOne()) giveUp();
        else timer = set(handleTimeout, ms);
        seen = scheduler.releases;
      }
      return set(handleTimeout, ms);
    },
  );
  scheduler.waits++;
  try {
    const waiting = start();
    restore();
    return await waiting;
  } finally {
    restore();
    over = true;
    scheduler.waits--;
    if (timer) clearTimeout(timer as number);
  }
}
