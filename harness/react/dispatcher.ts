import type { Effect } from '../trace/types';
import { intercept, type Restore } from './intercept';
import { dispatcherSlot } from './internals';
import type { ReactModules } from './modules';

/**
 * - `idle`: between components.
 * - `hooks`: a component is being called.
 * - `again`: it is being called once more, straight away.
 * - `other`: inside `useMemo` or a reducer, outside rendering, or another kind of renderer.
 */
type Kind = 'idle' | 'hooks' | 'again' | 'other';

export interface DispatcherListener {
  /** `straightAfter`: the call follows another of the same component with no pause. */
  call(straightAfter: boolean): void;
  returned(): void;
  /** Called in the hook; returns what is told when the effect or its cleanup runs. */
  effect(kind: Effect['kind']): (phase: Effect['phase']) => void;
  /** Further hooks to put in the place of the dispatcher's own. */
  hooksFor(dispatcher: object): object | undefined;
}

const kinds = new WeakMap<object, Kind>();

/** React does not label its dispatchers, but in a development build the source of their `useState` tells them apart. */
function kindOf(dispatcher: any): Kind {
  if (!dispatcher?.useState) return 'other';
  const known = kinds.get(dispatcher);
  if (known) return known;
  const source = String(dispatcher.useState);
  let kind: Kind = source.includes('rerender') ? 'again' : 'hooks';
  if (source.includes('warnInvalidHookAccess') || !/HookTypesDev|InvalidNestedHooks/.test(source)) kind = 'other';
  if (dispatcher.useState === dispatcher.useEffect) kind = 'idle';
  kinds.set(dispatcher, kind);
  return kind;
}

function observeEffects(useEffect: any, kind: Effect['kind'], listener: DispatcherListener): unknown {
  return (create: unknown, deps: unknown) => {
    if (typeof create !== 'function') return useEffect(create, deps);
    const tell = listener.effect(kind);
    return useEffect(() => {
      tell('run');
      const cleanup = create();
      if (typeof cleanup !== 'function') return cleanup;
      return () => {
        tell('cleanup');
        cleanup();
      };
    }, deps);
  };
}

/** `useId` counts on from run to run. This numbers each run's ids anew, by default from zero, as on a new page. */
function idRenumberer(react: ReactModules): (id: string) => string {
  const numbers = new Map<string, string>();
  return (id) =>
    id.replace(/^(.r_?)([0-9a-v]+)(.)$/, (_, open: string, count: string, close: string) => {
      if (!numbers.has(count)) {
        const first = react.firstId?.(Number.parseInt(count, 32)) ?? 0;
        numbers.set(count, (first + numbers.size).toString(32));
      }
      return open + numbers.get(count) + close;
    });
}

/**
 * React sets the hooks dispatcher just before each call of a function component, whether or not it
 * uses hooks, and resets it afterwards. Watching that counts the calls with no edit to the component.
 */
export function watchDispatcher(react: ReactModules, listener: DispatcherListener): Restore {
  const { internals, target, keepsIds } = react;
  const [slot, key] = dispatcherSlot(internals);
  if (!slot) return () => {};
  const renumber = idRenumberer(react);
  const observed = new WeakMap<object, object>();

  function observe(dispatcher: any): object {
    const known = observed.get(dispatcher);
    if (known) return known;
    const wrapper = {
      ...dispatcher,
      ...listener.hooksFor(dispatcher),
      useEffect: observeEffects(dispatcher.useEffect, 'passive', listener),
      useLayoutEffect: observeEffects(dispatcher.useLayoutEffect, 'layout', listener),
      ...(dispatcher.useId && !keepsIds && { useId: () => renumber(dispatcher.useId()) }),
    };
    observed.set(dispatcher, wrapper).set(wrapper, wrapper);
    return wrapper;
  }

  return intercept(slot, key, (next, previous) => {
    const [from, to] = [kindOf(previous), kindOf(next)];
    const calling = from === 'hooks' || from === 'again';
    if (calling && to === 'idle') listener.returned();
    if (to !== 'hooks' && to !== 'again') return next;
    // On 19, `use` switches back to the first dispatcher in the middle of a call.
    const resumes = from === 'other' || (calling && to === 'hooks' && target.major >= 19);
    if (!resumes) listener.call(calling);
    return observe(next);
  });
}
