import { UNEDITED_KEY } from '../host-key';
import type { BrowserWindow } from './jsdom-internals';

/** What runners and coverage tools add as they go, and jsdom's numbered frames. */
const NOT_THE_APPS = /^\d+$|^__(coverage|vitest|vi_|jest)|^Symbol\((\$\$jest|vitest|undici|react-interleave)/i;

/** Each read of a window's property is slow, and these hundreds are seldom written, or are put back with the listeners. */
const settled = new WeakMap<object, Set<PropertyKey>>();

function keysOf(owner: object): PropertyKey[] {
  const keys = Reflect.ownKeys(owner);
  const isSettled = (key: PropertyKey): boolean =>
    /^(on[a-z]+|[A-Z]\w+(Element|Event|Array|Error|List|Rule|Map))$/.test(String(key));
  const skipped = settled.get(owner) ?? new Set(keys.filter(isSettled));
  settled.set(owner, skipped);
  return keys.filter((key) => !skipped.has(key));
}

function saveOwn(owner: object, keeps: (value: unknown) => boolean): () => void {
  const saved = new Map(keysOf(owner).map((key) => [key, Reflect.getOwnPropertyDescriptor(owner, key)]));
  return () => {
    for (const key of keysOf(owner)) {
      const [before, now] = [saved.get(key), Reflect.getOwnPropertyDescriptor(owner, key)];
      saved.delete(key);
      const isSame = before && Object.is(before.value, now?.value) && before.get === now?.get;
      // A getter that has given way to a value was only lazy.
      if (isSame || NOT_THE_APPS.test(String(key)) || keeps(now?.value ?? now?.get) || (before?.get && !now?.get))
        continue;
      if (before) Reflect.defineProperty(owner, key, before);
      else Reflect.deleteProperty(owner, key);
    }
    for (const [key, gone] of saved) if (gone) Reflect.defineProperty(owner, key, gone);
  };
}

/**
 * Returns what puts the properties of the window and its navigator back as they are now. If `modulesLoaded` then says
 * so, objects and functions stay: a module that has put a polyfill there will not load again.
 */
export function saveGlobals(window: BrowserWindow, modulesLoaded: () => boolean): () => void {
  if (UNEDITED_KEY in window) return () => {};
  const keeps = (value: unknown): boolean => Object(value) === value && modulesLoaded();
  const restorers = [window, window.navigator].map((owner) => saveOwn(owner, keeps));
  return () => {
    for (const restore of restorers) restore();
  };
}
