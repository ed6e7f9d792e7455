import type { World } from '../loop/world';
import { active } from './active';
import { type Callable, defineValue } from './properties';

export interface StandInCall {
  world: World;
  self: unknown;
  args: unknown[];
  /** Calls the original function with the same arguments. */
  real(): unknown;
  /** Reads the clock on behalf of the caller, so that a busy wait makes time pass. */
  readNowMs(): number;
}

export const standIns = new WeakSet<object>();
/** Testing Library takes these marks to mean that Jest's clock drives the timers. In a run it does not. */
const FAKE_TIMER_MARKS: PropertyKey[] = ['clock', '_isMockFunction'];

/**
 * Replaces `owner[name]` with a function that does `virtual` in a run, and otherwise what it did
 * before. It has to stay the same function, because modules capture these when they load.
 */
export function standIn(owner: object, name: string, virtual: (call: StandInCall) => unknown): void {
  const original: unknown = Reflect.get(owner, name);
  if (typeof original !== 'function' || standIns.has(original)) return;
  const hidden = (key: PropertyKey): boolean => active.run !== undefined && FAKE_TIMER_MARKS.includes(key);
  function apply(target: Callable, self: unknown, args: unknown[]): unknown {
    const world = active.run?.world;
    const real = (): unknown => Reflect.apply(target, self, args);
    return world ? virtual({ world, self, args, real, readNowMs: () => world.busyWait.readNowMs(apply) }) : real();
  }
  const proxy = new Proxy(original as Callable, {
    apply,
    get: (target, key) => (hidden(key) ? undefined : Reflect.get(target, key)),
    getOwnPropertyDescriptor: (target, key) =>
      hidden(key) ? undefined : Reflect.getOwnPropertyDescriptor(target, key),
  });
  standIns.add(proxy);
  Reflect.set(owner, name, proxy);
}

/**
 * Gives `owner` members that jsdom lacks, which read as undefined outside a run. A project can still assign its own.
 * They are defined only once, since each change to a prototype slows the DOM down.
 */
export function supplyInRuns<T extends object>(owner: T, members: object & ThisType<T>): void {
  for (const [name, member] of Object.entries(members)) {
    if (name in owner) continue;
    Object.defineProperty(owner, name, {
      configurable: true,
      get: () => active.run && member,
      set(value: unknown) {
        defineValue(this, name, value);
      },
    });
  }
}
