import type { BrowserWindow } from './jsdom-internals';

export type Callable = (...args: never[]) => unknown;

/** Undoes a change. */
export type Undo = () => void;

export function undoAll(undos: Undo[]): Undo {
  return () => {
    for (const undo of undos) undo();
  };
}

/** Defines a property that can be written and defined again, whatever getter the owner inherits. */
export function defineValue<T>(owner: T, name: PropertyKey, value: unknown): T {
  return Object.defineProperty(owner, name, { value, configurable: true, writable: true });
}

/** Defines a global that passes each value which a project assigns to it through `accept`. */
export function filterAssignments(
  window: BrowserWindow,
  name: string,
  value: unknown,
  accept: (assigned: unknown) => unknown,
): void {
  Object.defineProperty(window, name, {
    configurable: true,
    get: () => value,
    set(assigned) {
      value = accept(assigned);
    },
  });
}

/** Defines the given globals, except those that the project supplies, until the result is called. */
export function lendGlobals(window: BrowserWindow, globals: Record<string, unknown>): Undo {
  const lent = Object.entries(globals).filter(([name]) => !(name in window));
  for (const [name, value] of lent) Reflect.set(window, name, value);
  return () => {
    for (const [name, value] of lent) if (Reflect.get(window, name) === value) Reflect.deleteProperty(window, name);
  };
}

/** Redefines a property, even one that the project supplies, until the result is called. */
export function replaceMember(owner: object, name: string, descriptor: PropertyDescriptor): Undo {
  const original = Object.getOwnPropertyDescriptor(owner, name);
  // A mock that was defined with only `writable` cannot be defined anew, but its value can change.
  const configurable = original?.configurable ?? true;
  Reflect.defineProperty(owner, name, { ...descriptor, configurable });
  return () => void (original ? Reflect.defineProperty(owner, name, original) : Reflect.deleteProperty(owner, name));
}

/** As `replaceMember`, for a method or another plain value. */
export function replaceValue(owner: object, name: string, value: unknown): Undo {
  return replaceMember(owner, name, { value, writable: true });
}
