import { implOf, type TargetImpl } from '../browser/window/jsdom-internals';
import type { ReactModules } from './modules';

function propsOf(node: object): any {
  const key = Object.keys(node).find((name) => name.startsWith('__reactProps$'));
  return key && Reflect.get(node, key);
}

/** Whether any code of the app's would hear a key come up. From 17, React listens whether or not a component does. */
export function hearsKeyUp({ target }: ReactModules): boolean {
  const isApps = ({ callback }: any): boolean =>
    target.major < 17 || !/^bound dispatch/.test(callback.objectReference?.name);
  const listens = (node: EventTarget): boolean => implOf<TargetImpl>(node)._eventListeners.keyup?.some(isApps) ?? false;
  const hears = (node: Element): boolean =>
    listens(node) || Boolean(propsOf(node)?.onKeyUp ?? propsOf(node)?.onKeyUpCapture);
  // The reply may move the focus, and an event passes through portals, so any element counts.
  return listens(document) || listens(window) || [...document.getElementsByTagName('*')].some(hears);
}
