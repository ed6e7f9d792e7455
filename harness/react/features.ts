// Finds uses of the features that React 17, 18 or 19 treats differently without a message. `upgrade` names causes by them.
import { type Fiber, hooksOf, identityOf, isComponent } from './fibers';

export type Feature =
  | 'scroll in a child'
  | 'submit that does not bubble'
  | 'prevented wheel'
  | 'capture handler'
  | 'hidden content'
  | 'undefined fallback'
  | 'strict lifecycle'
  | 'strict ref'
  | 'strict memo'
  | 'strict values'
  | 'custom element'
  | 'ref cleanup'
  | 'async transition'
  | 'deferred value'
  | 'bigint child';

export interface FeatureUse {
  feature: Feature;
  component?: string;
  /** For `strict values`: the numbers and strings that the hooks hold after the mount. */
  values?: string;
}

export const SUSPENSE_TAG = 13;
const STRICT_EFFECTS_MODE = 16;
const MAX_VALUES_LENGTH = 100;
const PROPS_KEY = /^__react(EventHandlers|InternalInstance)\$/;

const present = (found: Partial<Record<Feature, unknown>>): Feature[] =>
  (Object.keys(found) as Feature[]).filter((feature) => found[feature]);

function nearestComponent(start: Fiber): string | undefined {
  let fiber = start;
  while (fiber && !isComponent(fiber)) fiber = fiber.return;
  return fiber ? identityOf(fiber).name : undefined;
}

/** While an async transition runs, its promise waits in the queue of the hook that holds `isPending`. */
const awaitsAction = (hook: any): boolean => typeof (hook.baseQueue?.action ?? hook.memoizedState)?.then === 'function';

/** The results of `useState`, `useReducer`, `useMemo` and `useRef`, as far as they are numbers or strings. */
function plainValues(fiber: Fiber): string {
  return hooksOf(fiber)
    .map(({ queue, memoizedState: held }) => (queue ? held : Array.isArray(held) ? held[0] : held?.current))
    .filter((value) => typeof value === 'number' || typeof value === 'string')
    .join()
    .slice(0, MAX_VALUES_LENGTH);
}

/** The features that a fiber of React 18 or later used in the commit that just ended. */
export function featuresOfFiber(fiber: Fiber): FeatureUse[] {
  const { alternate, memoizedProps: props, stateNode: instance } = fiber;
  const hooks: string[] = fiber._debugHookTypes ?? [];
  const mountsStrictly = !alternate && fiber.mode & STRICT_EFFECTS_MODE;
  const showsFallback = fiber.tag === SUSPENSE_TAG && fiber.memoizedState;
  const children = Array.isArray(props?.children) ? props.children : [props?.children];
  const values = mountsStrictly && hooks.length > 0 ? plainValues(fiber) : undefined;
  const isCustomElement = typeof fiber.type === 'string' && fiber.type.includes('-');
  return present({
    'hidden content': showsFallback && alternate && !alternate.memoizedState,
    'undefined fallback': showsFallback && props.fallback === undefined,
    'strict lifecycle': mountsStrictly && (instance?.componentDidMount ?? instance?.componentWillUnmount),
    'strict ref': mountsStrictly && typeof fiber.ref === 'function',
    'strict memo': mountsStrictly && (hooks.includes('useMemo') || hooks.includes('useCallback')),
    'strict values': values,
    'custom element':
      isCustomElement &&
      Object.keys(props).some(
        (name) => name !== 'children' && name !== 'ref' && /^(object|function)$/.test(typeof props[name]),
      ),
    'ref cleanup': typeof fiber.refCleanup === 'function',
    'async transition': hooks.includes('useTransition') && hooksOf(fiber).some(awaitsAction),
    'deferred value': !alternate && hooks.includes('useDeferredValue'),
    'bigint child': children.some((child: unknown) => typeof child === 'bigint'),
  }).map((feature) => ({
    feature,
    component: nearestComponent(fiber),
    ...(feature === 'strict values' && { values }),
  }));
}

/** The names of the props that React 15 or 16 has given to a node, in lower case. */
function propNames(node: any): string[] {
  const holders = Object.keys(node).flatMap((key) => (PROPS_KEY.test(key) ? node[key] : []));
  const props = holders.at(-1)?._currentElement?.props ?? holders.at(-1) ?? {};
  return Object.keys(props).flatMap((name) => (props[name] ? name.toLowerCase() : []));
}

/** The features that an event uses on React 15 or 16. */
export function featuresOfEvent({ type, bubbles, defaultPrevented }: Event, target: any): FeatureUse[] {
  const above: string[] = [];
  for (let node = target.parentNode; node; node = node.parentNode) above.push(...propNames(node));
  const all = [...propNames(target), ...above];
  const isHandled = all.includes(`on${type}`);
  return present({
    'scroll in a child': type === 'scroll' && above.includes('onscroll'),
    'submit that does not bubble': /^(submit|reset)$/.test(type) && !bubbles && isHandled,
    'prevented wheel': /^(wheel|touchstart|touchmove)$/.test(type) && defaultPrevented && isHandled,
    'capture handler': all.includes(`on${type}capture`),
  }).map((feature) => ({ feature }));
}
