import { webcrypto } from 'node:crypto';
import { active } from './active';
import { installBroadcastChannel } from './broadcast';
import type { BrowserWindow } from './jsdom-internals';
import { reportUncaught } from './uncaught';

/** Defines what jsdom lacks and what modules look for once, when they load. */
export function installMissingGlobals(window: BrowserWindow): void {
  installBroadcastChannel(window);
  // The jsdom of Jest 27 and 28 has no `crypto`.
  (window as { crypto?: object }).crypto ??= {
    getRandomValues: (view: Uint8Array) => webcrypto.getRandomValues(view),
    randomUUID: () => webcrypto.randomUUID(),
  };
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
