import { type Identity, identify } from './identity';

export type Fiber = any;

const TAGS = { function: 0, class: 1, indeterminate: 2, forwardRef: 11, memo: 14, simpleMemo: 15 };
const COMPONENT_TAGS = [TAGS.function, TAGS.class, TAGS.indeterminate, TAGS.forwardRef, TAGS.simpleMemo];
const PERFORMED_WORK = 1;

export const isComponent = (fiber: Fiber): boolean => COMPONENT_TAGS.includes(fiber?.tag);
export const isClass = (fiber: Fiber): boolean => fiber?.tag === TAGS.class;
export const skipsEqualProps = (fiber: Fiber): boolean =>
  fiber.tag === TAGS.simpleMemo || Boolean(fiber.stateNode?.isPureReactComponent);
export const flagsOf = (fiber: Fiber): number => fiber.flags ?? fiber.effectTag;

export function identityOf(fiber: Fiber): Identity {
  const types = [fiber.elementType, fiber.type, ...(fiber.tag === TAGS.forwardRef ? [fiber.type.render] : [])];
  for (let parent = fiber.return; parent?.tag === TAGS.memo; parent = parent.return) {
    types.unshift(parent.elementType, parent.type);
  }
  // A lazy simple memo keeps its `memo` object only inside the lazy one.
  const loaded = fiber.elementType?._payload?._result ?? fiber.elementType?._result;
  if (loaded) types.splice(1, 0, loaded.default ?? loaded);
  return identify(types);
}

/** The tree in order. With `onlyTouched`, without the subtrees that the last commit reused as they were. */
function* walk(root: any, onlyTouched: boolean): Generator<Fiber> {
  const pending = [root.current];
  for (let fiber = pending.pop(); fiber; fiber = pending.pop()) {
    if (fiber.sibling) pending.push(fiber.sibling);
    if (fiber.child && !(onlyTouched && fiber.child === fiber.alternate?.child)) pending.push(fiber.child);
    if (isComponent(fiber)) yield fiber;
  }
}

export function mountedComponents(root: any): Fiber[] {
  return [...walk(root, false)];
}

/** The components whose output the commit that just ended took. A bail-out is not among them. */
export function committedComponents(root: any): Fiber[] {
  return [...walk(root, true)].filter((fiber) => flagsOf(fiber) & PERFORMED_WORK);
}

export function hooksOf(fiber: Fiber): any[] {
  const hooks = [];
  for (let hook = isClass(fiber) ? null : fiber.memoizedState; hook; hook = hook.next) hooks.push(hook);
  return hooks;
}

/** `useState`, `useReducer`, `useOptimistic` and `useActionState`, but not the flags that React keeps in the same way. */
function holdsOwnState(hook: any): boolean {
  // The field had another name in the first patches of React 16.8.
  if (!hook.queue || !('lastRenderedReducer' in hook.queue || 'eagerReducer' in hook.queue)) return false;
  const isTransitionFlag = hook.next?.queue === null && hook.next.memoizedState?.name === 'bound startTransition';
  const isActionFlag = hook.next?.queue && 'action' in hook.next.queue;
  return !isTransitionFlag && !isActionFlag;
}

export function stateOf(fiber: Fiber): unknown {
  if (isClass(fiber)) return fiber.stateNode?.state ?? null;
  return hooksOf(fiber)
    .filter(holdsOwnState)
    .map((hook) => hook.memoizedState);
}

/** The contexts that the component has just read, with their values for either kind of renderer. */
export function contextsOf(fiber: Fiber): Map<object, unknown[]> {
  const contexts = new Map<object, unknown[]>();
  for (let item = fiber.dependencies?.firstContext ?? fiber.contextDependencies?.first; item; item = item.next) {
    contexts.set(item.context, [item.context._currentValue, item.context._currentValue2]);
  }
  return contexts;
}

/** What a root shows, unless that is on the page. The test renderer's nodes are plain objects. */
export function offPageText({ containerInfo: container }: any): string {
  if (container.nodeType) return container.isConnected ? '' : (container.textContent ?? '');
  const textOf = (node: any): string => (node.isHidden ? '' : (node.text ?? node.children?.map(textOf).join('') ?? ''));
  return textOf(container);
}

export function rootOf(fiber: Fiber): any {
  let top = fiber;
  while (top.return) top = top.return;
  return top.stateNode;
}
