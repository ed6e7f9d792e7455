// Hears each write of React state, with no edit to the app: hooks, the state of classes, and the snapshots of stores.
import type { DevTools } from '../browser/window/devtools-hook';
import { type Fiber, identityOf } from './fibers';
import { override, type Restore } from './intercept';
import type { ReactModules } from './modules';

/** A hook, or a key of a class's state, in one instance of a component. */
export interface StateSlot {
  name: string;
}

/** Told what a write did, once React has worked that out. React may do so more than once, and the last time counts. */
export type WriteResult = (slot: StateSlot, before: unknown, after: unknown, isRelative: boolean) => void;

/** Called on the stack of the code that writes. */
export type WriteListener = () => WriteResult;

interface HookSlot extends StateSlot {
  /** What the hook last got from React or from the app, and the function that stands in for it. */
  real?: unknown;
  wrapped?: any;
  snapshot?: unknown;
  isRendering?: boolean;
}

const HOST_ROOT = 3;

/** An action on its way to a reducer, together with the write that it belongs to. */
class FollowedAction {
  constructor(
    readonly action: unknown,
    readonly done: (before: unknown, after: unknown) => void,
  ) {}
}

const reducers = new WeakMap<object, unknown>();

/** React compares reducers, so each one always gets the same stand-in. */
function unwrapping(reducer: any): unknown {
  if (typeof reducer !== 'function') return reducer;
  const wrapped = (state: unknown, given: unknown): unknown => {
    if (!(given instanceof FollowedAction)) return reducer(state, given);
    const next = reducer(state, given.action);
    given.done(state, next);
    return next;
  };
  return reducers.get(reducer) ?? reducers.set(reducer, wrapped).get(reducer);
}

/** React cuts a fiber off from its parent when it unmounts it. */
export function isMounted(fiber: Fiber): boolean {
  let top = fiber;
  while (top.return) top = top.return;
  return top.tag === HOST_ROOT;
}

/** The component whose effect, lifecycle method or render is running, if React tells that. */
export function runningComponent(devTools: DevTools): Fiber | undefined {
  const fibers = [...(devTools.renderers?.values() ?? [])].map((renderer: any) => renderer.getCurrentFiber?.());
  return fibers.find((fiber) => fiber && typeof fiber.type !== 'string' && fiber.tag !== HOST_ROOT);
}

/** Stands in for `useState`, `useReducer` and `useSyncExternalStore`, so that `listener` hears their writes. */
export class HookWrites {
  private readonly slots = new WeakMap<Fiber, HookSlot[]>();
  private fiber: Fiber;
  private count = 0;
  private isAttached = true;

  constructor(private readonly listener: WriteListener) {}

  /** React is about to call this component. */
  begin(fiber: Fiber): void {
    this.fiber = fiber;
    this.count = 0;
  }

  detach(): void {
    this.isAttached = false;
  }

  /** The hooks that take the place of those of `dispatcher`. */
  hooksFor(dispatcher: any): object {
    return {
      useState: (initial: unknown) =>
        this.followed(dispatcher.useState(initial), (action, done) => (before: unknown) => {
          const after = typeof action === 'function' ? action(before) : action;
          done(before, after, typeof action === 'function');
          return after;
        }),
      useReducer: (reducer: unknown, ...rest: unknown[]) =>
        this.followed(
          dispatcher.useReducer(unwrapping(reducer), ...rest),
          // A reducer that hands back its action, or a part of it, replaces the state as a setter does.
          (action, done) =>
            new FollowedAction(action, (before, after) =>
              done(before, after, ![action, ...Object.values(Object(action))].includes(after)),
            ),
        ),
      ...(dispatcher.useSyncExternalStore && {
        useSyncExternalStore: (subscribe: unknown, getSnapshot: unknown, ...rest: unknown[]) =>
          this.snapshotOf(getSnapshot, (wrapped) => dispatcher.useSyncExternalStore(subscribe, wrapped, ...rest)),
      }),
    };
  }

  /** Undefined in a component that was mounted before the run, whose setters must stay the ones that it has. */
  private nextSlot(): HookSlot | undefined {
    const { fiber, slots } = this;
    const own = fiber && (slots.get(fiber) ?? (fiber.alternate ? slots.get(fiber.alternate) : []));
    if (!own) return undefined;
    slots.set(fiber, own);
    const index = this.count++;
    own[index] ??= { name: `${identityOf(fiber).name} ${index}` };
    return own[index];
  }

  private followed(
    [state, dispatch]: [unknown, any],
    wrap: (action: any, done: (before: unknown, after: unknown, isRelative: boolean) => void) => unknown,
  ): [unknown, unknown] {
    const [slot, fiber] = [this.nextSlot(), this.fiber];
    if (!slot) return [state, dispatch];
    if (slot.real !== dispatch) {
      slot.real = dispatch;
      // A proxy keeps the setter's name, which is part of the label of a timer that calls it.
      slot.wrapped = new Proxy(dispatch, {
        apply: (_, self, [action, ...rest]) => {
          const result = this.isAttached && isMounted(fiber) && this.listener();
          return dispatch.call(self, result ? wrap(action, (...change) => result(slot, ...change)) : action, ...rest);
        },
      });
    }
    return [state, slot.wrapped];
  }

  /** React reads the snapshot when the store tells it of a change, and that is still on the stack of the store's write. */
  private snapshotOf(getSnapshot: any, use: (getSnapshot: unknown) => unknown): unknown {
    const slot = typeof getSnapshot === 'function' && this.nextSlot();
    if (!slot) return use(getSnapshot);
    if (slot.real !== getSnapshot) {
      slot.real = getSnapshot;
      slot.wrapped = (): unknown => {
        const [before, after] = [slot.snapshot, getSnapshot()];
        if (slot.real !== getSnapshot) return after;
        slot.snapshot = after;
        if (this.isAttached && !slot.isRendering && !Object.is(before, after))
          this.listener()(slot, before, after, typeof after === 'object');
        return after;
      };
    }
    slot.isRendering = true;
    try {
      return use(slot.wrapped);
    } finally {
      slot.isRendering = false;
    }
  }
}

/** Until the result is called, `listener` hears each `setState` and `forceUpdate` of a class. */
export function watchClassWrites({ React }: ReactModules, listener: WriteListener): Restore {
  const slots = new WeakMap<object, Map<string, StateSlot>>();
  function slotOf(instance: any, key: string): StateSlot {
    const own = slots.get(instance) ?? new Map<string, StateSlot>();
    slots.set(instance, own);
    return own.get(key) ?? (own.set(key, { name: `${instance.constructor.name} ${key}` }).get(key) as StateSlot);
  }
  // PureComponent has copies of Component's methods.
  const restorers = [React.Component, React.PureComponent].filter(Boolean).flatMap(({ prototype }: any) => {
    const { setState, forceUpdate } = prototype;
    function followedSetState(this: any, given: any, ...rest: unknown[]): unknown {
      if (Object(given) !== given) return setState.call(this, given, ...rest);
      const result = listener();
      const updater = (before: any, ...others: unknown[]): unknown => {
        const partial = typeof given === 'function' ? given.call(this, before, ...others) : given;
        for (const [key, after] of Object.entries(partial ?? {}))
          result(slotOf(this, key), before?.[key], after, partial !== given);
        return partial;
      };
      return setState.call(this, updater, ...rest);
    }
    function followedForceUpdate(this: unknown, ...args: unknown[]): unknown {
      listener();
      return forceUpdate.apply(this, args);
    }
    return [override(prototype, 'setState', followedSetState), override(prototype, 'forceUpdate', followedForceUpdate)];
  });
  return () => {
    for (const restore of restorers.reverse()) restore();
  };
}
