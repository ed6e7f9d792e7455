// Runs beside jsdom, in a realm whose globals are Node's and never the test's.
import { dirname } from 'node:path';
import type { Context } from 'node:vm';
import type { JSDOM } from 'jsdom';
import { Host } from '../../browser/host';
import { type BrowserWindow, implOf, type TargetImpl } from '../../browser/window/jsdom-internals';
import { installStandIns } from '../../browser/window/stand-ins';
import { createHostServices } from '../targets/package-loader';
import { ONLY_WATCHES } from '../worker-plugin';
import { BRIDGE_KEY, type Bridge } from './bridge';
import { adoptImmediates, hideUserTiming, nodeFetch, urlClass } from './node-globals';

export { createDom } from './dom';

/** Fails the tests for a throw in a listener, unless they listen for errors themselves, as Vitest's jsdom does. */
function reportErrors(window: BrowserWindow): void {
  window.addEventListener('error', ({ error }) => {
    const listeners = implOf<TargetImpl>(window)._eventListeners.error ?? [];
    const handlers = listeners.filter(({ callback }) => !(ONLY_WATCHES in Object(callback.objectReference)));
    if (handlers.length === 1 && error != null) process.emit('uncaughtException', error);
  });
}

/** Leaves a bridge on `window`, the test's global object. `context` is its realm, unless that is Node's own. */
export function offerHost(window: BrowserWindow, dom: JSDOM, context: Context | undefined): () => Promise<void> {
  let connection: Promise<Host> | undefined;
  let wrapImmediates = (): void => {};

  async function install(): Promise<Host> {
    const immediates = { setImmediate: window.setImmediate, clearImmediate: window.clearImmediate };
    // The host brings its own, which know the window's address.
    for (const name of ['Request', 'Response']) Reflect.deleteProperty(window, name);
    window.fetch = nodeFetch(window);
    const host: Host = new Host(window, {
      ...createHostServices(context, process.cwd()),
      own: (name, range) => createHostServices(context, dirname(host.testFile ?? '.')).own(name, range),
    });
    await host.ready();
    wrapImmediates = adoptImmediates(window, immediates);
    hideUserTiming(window);
    return host;
  }

  const bridge: Bridge = {
    connect() {
      connection ??= install();
      return connection;
    },
    followFakeTimers() {
      installStandIns(window);
      wrapImmediates();
    },
  };
  reportErrors(window);
  Object.assign(window, { jsdom: dom, URL: urlClass(), URLSearchParams, Headers });
  Object.defineProperty(window, BRIDGE_KEY, { value: bridge, configurable: true });
  return async () => {
    await (await connection)?.run?.abandon();
    dom.window.close();
    // Closing fires the document's last events in microtasks, and those need the window.
    await new Promise(setImmediate);
  };
}
