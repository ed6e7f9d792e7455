import type { ReactElement } from 'react';
import { InterleaveError } from '../trace/interleave-error';
import { CALLS_HOOK } from './identity';
import type { ReactModules } from './modules';

export interface HookHost<Result, Props> {
  result: { current: Result };
  elementFor(props: Props): ReactElement;
}

/** A component that only calls `useHook`. */
export function hookHost<Result, Props>(
  { React, target }: ReactModules,
  useHook: (props: Props) => Result,
): HookHost<Result, Props> {
  if (!React.useImperativeHandle) {
    throw new InterleaveError(`sim.renderHook needs hooks, which came in React 16.8, but this is ${target.version}.`);
  }
  const result = { current: undefined as Result };
  const publish = (committed: { value: Result } | null): void => {
    if (committed) result.current = committed.value;
  };
  function Hook({ props }: { props: Props }): null {
    const value = useHook(props);
    // An effect would do the same, but would show in the trace as one of the hook's.
    React.useImperativeHandle(publish, () => ({ value }));
    return null;
  }
  Object.assign(Hook, { displayName: useHook.name || 'Hook', [CALLS_HOOK]: useHook });
  return { result, elementFor: (props) => React.createElement(Hook, { props }) };
}
