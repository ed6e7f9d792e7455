import type { Host } from '../browser/host';
import type { ReactModules } from './modules';

/**
 * What React keeps in its module from one update to the next, with the values that a page starts with. Transitions and
 * retries take their lanes in turn, and which of two renders first depends on the lane that was handed out last. 16 and 17 have no
 * such lanes. The counter of `useId` is dealt with in `dispatcher.ts`, and that of async actions in `async-actions.ts`.
 */
function startOf({ major, version }: ReactModules['target']): Record<string, number> {
  const clocks = { globalMostRecentFallbackTime: 0, globalMostRecentTransitionTime: 0, currentEventTransitionLane: 0 };
  const nextTransitionLane = major === 18 ? 64 : version.startsWith('19.0.') ? 128 : 256;
  return {
    nextTransitionLane,
    nextTransitionUpdateLane: 256,
    nextTransitionDeferredLane: 1 << 18,
    nextRetryLane: 1 << 22,
    ...clocks,
  };
}

/** The lanes from this one up are those of transitions, retries and idle work. */
export const FIRST_COUNTED_LANE = 64;

const resetters = new WeakMap<object, (() => void) | 'wanted'>();

/** Reaching the counters is slow, so it is done only for a React in which a root has used them. */
export function noteLanes({ React, target }: ReactModules, root: any): void {
  if (target.concurrent && root?.pendingLanes >= FIRST_COUNTED_LANE && !resetters.has(React))
    resetters.set(React, 'wanted');
}

function findResetter({ target }: ReactModules, host: Pick<Host, 'devTools' | 'evaluateInCaller'>): () => void {
  const assignments = Object.entries(startOf(target)).map(
    ([name, value]) => `if (typeof ${name} === 'number') ${name} = ${value};`,
  );
  const resets = [...(host.devTools.renderers?.values() ?? [])].map((renderer: any) =>
    // Of a fiber with no hooks, this reads one field and changes nothing.
    host.evaluateInCaller(`() => { ${assignments.join(' ')} }`, (get) =>
      renderer.overrideHookState?.(Object.defineProperty({}, 'memoizedState', { get }), 0),
    ),
  );
  return () => {
    for (const reset of resets) if (typeof reset === 'function') reset();
  };
}

/** Call it between runs, when React has no work. */
export function resetCounters(react: ReactModules, host: Pick<Host, 'devTools' | 'evaluateInCaller'>): void {
  const known = resetters.get(react.React);
  const reset = known === 'wanted' ? findResetter(react, host) : known;
  if (reset) resetters.set(react.React, reset);
  reset?.();
}
