import type { Context } from 'node:vm';
import type { BrowserWindow } from '../../browser/window/jsdom-internals';
import type { JsdomOptions } from './dom';
import { admitNodeErrors, throwNodeErrors } from './errors';
import { mirrorWindow, saveGlobals } from './mirror';
import { lendNodeGlobals, openRealm } from './realm';

type PageModule = typeof import('./page');

interface Options {
  jsdom?: JsdomOptions;
}

interface Environment {
  teardown(): Promise<void>;
}

let inOwnRealm: PageModule | undefined;

/** For the pools `forks` and `threads`, in which a test runs in Node's own realm. */
export function setup(global: BrowserWindow, { jsdom = {} }: Options): Environment {
  inOwnRealm ??= openRealm()('./page') as PageModule;
  const restore = saveGlobals(global);
  const dom = inOwnRealm.createDom(jsdom, (error) => global.console.error(error));
  // `dom.window` is a proxy of this object, and does not list all its properties.
  const window = dom.getInternalVMContext() as BrowserWindow;
  throwNodeErrors(window);
  mirrorWindow(global, window);
  const close = inOwnRealm.offerHost(global, dom, undefined);
  return { teardown: () => close().finally(restore) };
}

/** For the pools `vmForks` and `vmThreads`, in which a test runs in the window's realm, as it does in Jest. */
export function setupVM({ jsdom = {} }: Options): Environment & { getVmContext(): Context } {
  const page: PageModule = require('./page');
  const dom = page.createDom(jsdom, (error) => dom.window.console.error(error));
  const context = dom.getInternalVMContext();
  lendNodeGlobals(dom.window);
  admitNodeErrors(dom.window as unknown as BrowserWindow);
  return {
    getVmContext: () => context,
    teardown: page.offerHost(dom.window as unknown as BrowserWindow, dom, context),
  };
}
