import { type Fiber, isClass } from './fibers';
import { intercept, type Restore } from './intercept';
import type { ReactModules } from './modules';

export interface ClassListener {
  /** Runs `render`, which is the instance's own method. */
  around(instance: object, render: () => unknown): unknown;
  /** Before React 16.8 there is no dispatcher, and this is the only sign that a function is called. */
  functionCall(fiber: Fiber): void;
}

/** Wraps `render` on each instance that React is about to render, leaving the class as it is. */
export function watchClasses({ React, internals }: ReactModules, listener: ClassListener): Restore {
  const wrappers = new WeakSet<object>();

  function watch(instance: any): void {
    if (typeof instance?.render !== 'function' || wrappers.has(instance.render)) return;
    const own = Object.hasOwn(instance, 'render') ? instance.render : undefined;
    function render(this: object, ...args: unknown[]): unknown {
      return listener.around(this, () => (own ?? Object.getPrototypeOf(instance).render).apply(this, args));
    }
    wrappers.add(render);
    Reflect.defineProperty(instance, 'render', { configurable: true, writable: true, value: render });
  }

  if (internals.ReactCurrentOwner) {
    return intercept(internals.ReactCurrentOwner, 'current', (fiber) => {
      if (isClass(fiber)) watch(fiber.stateNode);
      else if (fiber && !internals.ReactCurrentDispatcher) listener.functionCall(fiber);
      return fiber;
    });
  }
  // React 19 has no shared owner. It does link each new instance to its fiber before the first render.
  const { prototype } = React.Component;
  Object.defineProperty(prototype, '_reactInternals', {
    configurable: true,
    set(value) {
      Object.defineProperty(this, '_reactInternals', { value, configurable: true, enumerable: true, writable: true });
      watch(this);
    },
  });
  return () => Reflect.deleteProperty(prototype, '_reactInternals');
}
