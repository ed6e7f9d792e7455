import { implOf, type TargetImpl } from '../browser/window/jsdom-internals';
import type { ReactModules } from './modules';

/** Whether any code of the app's would hear a key come up. From 17, React listens whether or not a component does. */
export function hearsKeyUp({ target }: ReactModules): boolean {
  const isApps = ({ callback }: any): boolean =>
    target.major < 17 || !/^bound dispatch/.test(callback.objectReference?.name);
  const listens = (node: EventTarget): boolean => implOf<TargetImpl>(node)._eventListeners.keyup?.some(isApps) ?? false;
  let propsKey: string | undefined;
  function hears(node: any): boolean {
    propsKey ??= Object.keys(node).find((name) => name.startsWith('__reactProps$'));
    const props = propsKey && node[propsKey];
    return listens(node) || Boolean(props?.onKeyUp ?? props?.onKeyUpCapture);
  }
  function hearsBelow(node: Element): boolean {
    for (let child = node.firstElementChild; child; child = child.nextElementSibling)
      if (hearsBelow(child)) return true;
    return hears(node);
  }
  // The reply may move the focus, and an event passes through portals, so any element counts.
  return listens(document) || listens(window) || hearsBelow(document.documentElement);
}
