import type { BrowserWindow } from './jsdom-internals';

/** What React tells the DevTools hook. The arguments are React's internals, which `react/` reads. */
export interface DevToolsListener {
  commit(root: object, renderer: object | undefined): void;
  strictMode(repeating: boolean): void;
}

export interface DevTools {
  listener: DevToolsListener | undefined;
  readonly renderers?: Map<number, object>;
}

/** React looks for this hook once, when it loads, so it is there from the start and silent outside a run. */
export function installDevToolsHook(window: BrowserWindow): DevTools {
  const renderers = new Map<number, object>();
  const devTools: DevTools = { listener: undefined, renderers };
  const hook = {
    renderers,
    supportsFiber: true,
    inject: (renderer: object): number => renderers.set(renderers.size + 1, renderer).size,
    onCommitFiberRoot: (id: number, root: object): void => devTools.listener?.commit(root, renderers.get(id)),
    onCommitFiberUnmount(): void {},
    setStrictMode: (_: number, repeating: boolean): void => devTools.listener?.strictMode(repeating),
    // React 19 prints an advertisement for the DevTools if this method is missing.
    checkDCE(): void {},
  };
  Object.defineProperty(window, '__REACT_DEVTOOLS_GLOBAL_HOOK__', { value: hook, configurable: true, writable: true });
  return devTools;
}
