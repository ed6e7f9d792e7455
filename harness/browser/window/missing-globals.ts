import { active } from './active';
import { installBroadcastChannel } from './broadcast';
import type { BrowserWindow } from './jsdom-internals';
import { reportUncaught } from './uncaught';

/** Defines what jsdom lacks and what modules look for once, when they load. */
export function installMissingGlobals(window: BrowserWindow): void {
  installBroadcastChannel(window);
  window.reportError ??= (error: unknown) => {
    const rethrow = (): never => {
      throw error;
    };
    if (active.run) active.run.world.loop.callback(rethrow);
    else reportUncaught(window, error);
  };
  window.requestIdleCallback ??= (callback) =>
    window.setTimeout(() => {
      const endMs = performance.now() + 50;
      callback({ didTimeout: false, timeRemaining: () => Math.max(0, endMs - performance.now()) });
    }, 1);
  window.cancelIdleCallback ??= (id) => window.clearTimeout(id);
}

/** Defines the given globals, except those that the project supplies, until the result is called. */
export function lendGlobals(window: BrowserWindow, globals: Record<string, unknown>): () => void {
  const lent = Object.entries(globals).filter(([name]) => !(name in window));
  for (const [name, value] of lent) Reflect.set(window, name, value);
  return () => {
    for (const [name, value] of lent) if (Reflect.get(window, name) === value) Reflect.deleteProperty(window, name);
  };
}

/** Redefines a property, even one that the project supplies, until the result is called. */
export function replaceMember(owner: object, name: string, descriptor: PropertyDescriptor): () => void {
  const original = Object.getOwnPropertyDescriptor(owner, name);
  // A mock that was defined with only `writable` cannot be defined anew, but its value can change.
  const configurable = original?.configurable ?? true;
  Reflect.defineProperty(owner, name, { ...descriptor, configurable });
  return () => void (original ? Reflect.defineProperty(owner, name, original) : Reflect.deleteProperty(owner, name));
}
