import { types } from 'node:util';
import { type BrowserWindow, implOf } from './jsdom-internals';

const nodeClone = structuredClone;

/**
 * Makes a structured clone in the window's realm. A clone from Node's `structuredClone` would fail `instanceof` there.
 */
export function cloneIn<T>(window: BrowserWindow, root: T): T {
  const copies = new Map<unknown, unknown>();
  function keep<Copy>(value: unknown, result: Copy): Copy {
    copies.set(value, result);
    return result;
  }
  function adopt(leaf: object): object {
    const own = Reflect.get(window, leaf.constructor.name);
    return own ? Object.setPrototypeOf(leaf, own.prototype) : leaf;
  }
  function copy(value: unknown): unknown {
    const isObject = typeof value === 'object' && value !== null;
    if (value instanceof window.Blob) return value;
    if (typeof value === 'function' || typeof value === 'symbol' || (isObject && implOf(value))) {
      throw new window.DOMException(`${String(value)} could not be cloned.`, 'DataCloneError');
    }
    if (!isObject) return value;
    if (copies.has(value)) return copies.get(value);
    if (types.isMap(value)) {
      const map = keep(value, new window.Map());
      for (const [key, item] of value) map.set(copy(key), copy(item));
      return map;
    }
    if (types.isSet(value)) {
      const set = keep(value, new window.Set());
      for (const item of value) set.add(copy(item));
      return set;
    }
    if (!Array.isArray(value) && Object.prototype.toString.call(value) !== '[object Object]') {
      return keep(value, adopt(nodeClone(value)));
    }
    const result = keep(value, Array.isArray(value) ? new window.Array(value.length) : new window.Object());
    for (const [key, item] of Object.entries(value)) {
      Object.defineProperty(result, key, { value: copy(item), configurable: true, enumerable: true, writable: true });
    }
    return result;
  }
  return copy(root) as T;
}
