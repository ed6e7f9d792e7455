import { callers } from '../../browser/loop/call-site';
import type { Restore } from '../intercept';

type Callback = () => void;

/**
 * Testing Library and user-event wait with `setTimeout`. Until the result is called, `wrap` sees each such timer and may
 * give another callback for it. `stack` lists the calls that led to `setTimeout`.
 */
export function wrapTimers(
  wrap: (callback: Callback, ms: number, stack: () => NodeJS.CallSite[]) => Callback | undefined,
): Restore {
  const { setTimeout } = globalThis;
  function apply(target: typeof setTimeout, self: unknown, [callback, ...rest]: [Callback, number]): unknown {
    return Reflect.apply(target, self, [wrap(callback, rest[0], () => callers(apply, 4)) ?? callback, ...rest]);
  }
  const wrapped = new Proxy(setTimeout, { apply });
  globalThis.setTimeout = wrapped;
  return () => {
    if (globalThis.setTimeout === wrapped) globalThis.setTimeout = setTimeout;
  };
}
