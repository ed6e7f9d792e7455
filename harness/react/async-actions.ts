import { override, type Restore } from './intercept';
import type { ReactModules } from './modules';

export interface AsyncActions {
  /** Tells React that every action has ended. */
  release(): void;
  detach: Restore;
}

/**
 * React 19 holds back every transition while any async action is pending, in a counter that all
 * roots share. An action whose request is never answered would stall each later run.
 */
export function watchAsyncActions({ internals }: ReactModules): AsyncActions {
  const pending = new Set<() => void>();
  const release = (): void => {
    for (const end of pending) end();
  };
  const onTransitionFinish = internals.S;
  if (!onTransitionFinish) return { release, detach() {} };
  const releasable = (action: PromiseLike<unknown>): object => ({
    // biome-ignore lint/suspicious/noThenProperty: React expects a thenable.
    then(onEnd: () => void): void {
      const end = (): void => void (pending.delete(end) && onEnd());
      pending.add(end);
      action.then(end, end);
    },
  });
  const detach = override(internals, 'S', (transition: unknown, result: any) =>
    onTransitionFinish(transition, typeof result?.then === 'function' ? releasable(result) : result),
  );
  return { release, detach };
}
