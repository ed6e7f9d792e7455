/** React's shared internals. Those of 15 are modules of their own, which `load` finds. */
export function internalsOf(React: any, major: number, load: (request: string) => any): any {
  if (major === 15) {
    return { ReactCurrentOwner: load('react/lib/ReactCurrentOwner'), ...load('react-dom/lib/ReactInstrumentation') };
  }
  return (
    React.__CLIENT_INTERNALS_DO_NOT_USE_OR_WARN_USERS_THEY_CANNOT_UPGRADE ??
    React.__SECRET_INTERNALS_DO_NOT_USE_OR_YOU_WILL_BE_FIRED
  );
}

/** The object and the key under which React keeps its hooks dispatcher. Before 16.8 there is no such object. */
export function dispatcherSlot(internals: any): [owner: any, key: string] {
  return 'H' in internals ? [internals, 'H'] : [internals.ReactCurrentDispatcher, 'current'];
}

/** Whether the queue of an `act` is open, on React 18 and later. */
export function isActing(internals: any): boolean {
  return Boolean(internals.actQueue ?? internals.ReactCurrentActQueue?.current);
}

/** React 15.0 to 15.3 have no debug tool that reports renders, and 16.0 to 16.5 number their kinds of fiber differently. */
export const canProbe = (version: string): boolean => !/^(15\.[0-3]|16\.[0-5])\./.test(version);
