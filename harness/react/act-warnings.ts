import { override, type Restore } from './intercept';
import type { ReactModules } from './modules';

/** Stops React from asking for `act()`. Besides the noise, each such warning calls the component once more. */
export function silenceActWarnings({ internals }: ReactModules): Restore {
  const restorers = [override(globalThis, 'IS_REACT_ACT_ENVIRONMENT', false)];
  // 16 and 17 warn of a missing `act` when this is `false`, and of the wrong renderer's when it is `true`.
  if (internals.IsSomeRendererActing) restorers.push(override(internals.IsSomeRendererActing, 'current', null));
  return () => {
    for (const restore of restorers) restore();
  };
}
