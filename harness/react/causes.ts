import type { Render } from '../trace/types';
import { type Fiber, hooksOf, isClass, skipsEqualProps } from './fibers';
import { changedProps } from './probe';

export type Contexts = Map<object, unknown[]>;

function stateChanged(before: Fiber, after: Fiber): boolean {
  if (isClass(after)) return before.memoizedState !== after.memoizedState;
  const earlier = hooksOf(before);
  return hooksOf(after).some((hook, i) => hook.queue && !Object.is(hook.memoizedState, earlier[i]?.memoizedState));
}

function contextChanged(before: Contexts | undefined, after: Contexts): boolean {
  return [...after].some(([context, values]) => before?.get(context)?.some((old, i) => !Object.is(old, values[i])));
}

/** Adds to `render` why it happened. Call it when the component has returned, as its hooks are unknown before. */
export function addRenderCauses(render: Render, fiber: Fiber, before: Contexts | undefined, after: Contexts): void {
  const current = fiber.alternate;
  if (!current) {
    render.causes.push('mount');
    return;
  }
  const newProps = fiber.pendingProps !== current.memoizedProps;
  if (newProps) render.changedProps = changedProps(current.memoizedProps, fiber.pendingProps);
  const parent = skipsEqualProps(fiber) ? render.changedProps.length > 0 : newProps;
  const context = contextChanged(before, after);
  // With nothing else new, it was an update that changed nothing, or `forceUpdate`.
  if (stateChanged(current, fiber) || (!parent && !context)) render.causes.push('state');
  if (parent) render.causes.push('parent');
  if (context) render.causes.push('context');
}
