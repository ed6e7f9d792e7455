import { implOf, type TargetImpl } from '../browser/window/jsdom-internals';
import { listenOn } from './discrete-updates';
import { override, type Restore } from './intercept';
import type { ReactModules } from './modules';

const REACT_LISTENER = /^bound dispatch(Discrete|Interactive)?Event$|^bound dispatchUserBlockingUpdate$/;
const registries = new WeakMap<object, WeakMap<object, unknown> | undefined>();

/** From 16.9 React notes what it listens to in a private WeakMap. A render into a spare document shows which. */
function findRegistry(react: ReactModules): WeakMap<object, unknown> | undefined {
  if (registries.has(react.ReactDOM)) return registries.get(react.ReactDOM);
  const spare = document.implementation.createHTMLDocument();
  const { get } = WeakMap.prototype;
  let registry: WeakMap<object, unknown> | undefined;
  const restore = override(WeakMap.prototype, 'get', function (this: WeakMap<object, unknown>, key: object) {
    if (key === spare) registry = this;
    return get.call(this, key);
  });
  try {
    listenOn(react, spare);
  } finally {
    restore();
  }
  registries.set(react.ReactDOM, registry);
  return registry;
}

function holdsReactTree(): boolean {
  return [...document.querySelectorAll('*')].some((node) => Object.keys(node).some((key) => key.startsWith('__react')));
}

/**
 * React 15 and 16 listen on the document, once for each type of event, and remember it. On a new
 * page their listeners come after those that the app added earlier, so each run must start without
 * them. Call this when the page has been saved, and its result when the page has been restored.
 */
export function forgetDocumentListeners(react: ReactModules): Restore {
  if (react.target.major > 16) return () => {};
  const registry = react.target.major === 16 ? findRegistry(react) : undefined;
  const marks = Object.entries(document).filter(([key]) => key.startsWith('_reactListenersID'));
  const noted = registry?.get(document);
  if (holdsReactTree()) {
    // A tree that was mounted before the run needs its listeners. Only what the run adds is forgotten.
    registry?.set(document, noted && new (noted as any).constructor(noted));
  } else {
    for (const [key] of marks) Reflect.deleteProperty(document, key);
    registry?.delete(document);
    const lists = implOf<TargetImpl>(document)._eventListeners;
    for (const [type, list] of Object.entries(lists)) {
      lists[type] = list.filter(({ callback }) => !REACT_LISTENER.test((callback.objectReference as any)?.name));
    }
  }
  return () => {
    Object.assign(document, Object.fromEntries(marks));
    registry?.set(document, noted);
  };
}
