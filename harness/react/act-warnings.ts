import { override, type Restore } from './intercept';
import { isActing } from './internals';
import type { ReactModules } from './modules';
import { dropNotice } from './notices';

const FLAG = 'IS_REACT_ACT_ENVIRONMENT';

/**
 * From 18, React warns of an update outside `act` if the flag is set, and of one inside `act` if it is
 * not. So the flag follows `act`, whatever Testing Library and enzyme's adapter write to it.
 */
function followAct(internals: any): Restore {
  const before = Object.getOwnPropertyDescriptor(globalThis, FLAG);
  Object.defineProperty(globalThis, FLAG, {
    configurable: true,
    get: () => isActing(internals),
    set() {},
  });
  return () => {
    if (before) Object.defineProperty(globalThis, FLAG, before);
    else Reflect.deleteProperty(globalThis, FLAG);
  };
}

/** Stops React from asking for `act()`. Besides the noise, each such warning calls the component once more. */
export function silenceActWarnings({ internals, target }: ReactModules): Restore {
  const restorers = [followAct(internals)];
  // 16.8 has no flag for it.
  if (target.version.startsWith('16.8.')) restorers.push(dropNotice(/was not wrapped in act/));
  // 16 and 17 warn of a missing `act` when this is `false`, and of the wrong renderer's when it is `true`.
  if (internals.IsSomeRendererActing) restorers.push(override(internals.IsSomeRendererActing, 'current', null));
  return () => {
    for (const restore of restorers) restore();
  };
}
