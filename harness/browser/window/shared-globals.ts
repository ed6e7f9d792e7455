import type { BrowserWindow } from './jsdom-internals';

const BUILT_IN = Symbol.for('react-interleave.built-in-globals');
const RUNNERS =
  /^__(coverage|vitest|vi_|jest)|^Symbol\(.*(jest|vitest|undici|react-interleave)|^(jasmine|chai|vi|vitest)$/i;
/** How many values of one global are read. */
const MAX_VALUES = 300;

/** Call it before any of the project's code runs, so that the globals which that adds can be told from the rest. */
export function noteBuiltInGlobals(window: BrowserWindow): void {
  Object.defineProperty(window, BUILT_IN, { value: new Set(Reflect.ownKeys(window)), configurable: true });
}

/** The values that an object holds, nearest first. It calls no getter, and leaves out React's contexts and DOM nodes. */
function contentsOf(root: object): unknown[] {
  const values: unknown[] = [root];
  for (const value of values) {
    if (values.length >= MAX_VALUES) break;
    if (typeof value !== 'object' || value === null || '$$typeof' in value || 'nodeType' in value) continue;
    const isCollection = /^\[object (Map|Set)\]$/.test(Object.prototype.toString.call(value));
    const parts = isCollection
      ? [...(value as Set<unknown>).values()]
      : Object.keys(value)
          .slice(0, MAX_VALUES)
          .map((key) => Object.getOwnPropertyDescriptor(value, key)?.value);
    values.push(parts.length, ...parts.slice(0, MAX_VALUES));
  }
  return values;
}

/**
 * Some libraries keep their state in an object on `globalThis`, so that all their copies share it. Such an object cannot
 * be put back as it was. Call this with the window's keys when a run starts. Its result names the objects that have changed since.
 */
export function watchSharedGlobals(window: BrowserWindow, keys: PropertyKey[]): () => string[] {
  const builtIn: Set<PropertyKey> | undefined = Reflect.get(window, BUILT_IN);
  const added = keys.filter((key) => builtIn?.has(key) === false && !RUNNERS.test(String(key)));
  const before = added.flatMap((key) => {
    const value: unknown = Reflect.getOwnPropertyDescriptor(window, key)?.value;
    return typeof value === 'object' && value !== null ? [{ key, value, contents: contentsOf(value) }] : [];
  });
  function hasChanged({ value, contents }: (typeof before)[number]): boolean {
    const now = contentsOf(value);
    return now.length !== contents.length || now.some((part, at) => !Object.is(part, contents[at]));
  }
  return () => before.filter(hasChanged).map(({ key }) => String(key));
}

export function sharedGlobalNotice(name: string): string {
  return (
    `A run changed the global ${name}, and the next run started with that change, which may hide a race. Create that ` +
    'object inside the scenario, or load the library that owns it only there, with sim.fresh.'
  );
}
