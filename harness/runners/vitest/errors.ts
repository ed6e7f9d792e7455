// A page has one realm. Here the test, jsdom's window, jsdom's code and Node may each have their own, and `instanceof`
// must not tell their errors apart.
import type { BrowserWindow } from '../../browser/window/jsdom-internals';

export const ERROR_CLASSES = [
  'Error',
  'EvalError',
  'RangeError',
  'ReferenceError',
  'SyntaxError',
  'TypeError',
  'URIError',
];

const isInstance = (owner: object, value: unknown): boolean =>
  Function.prototype[Symbol.hasInstance].call(owner, value);

/** Makes the instances of `foreign` count as those of `own` too, though not as those of its subclasses. */
function admit(own: object, foreign: object): void {
  Object.defineProperty(own, Symbol.hasInstance, {
    configurable: true,
    value(this: object, value: unknown): boolean {
      return isInstance(this, value) || (this === own && isInstance(foreign, value));
    },
  });
}

/** For a test in Node's realm: jsdom throws Node's errors. Call it while the globals are still Node's. */
export function throwNodeErrors(window: BrowserWindow): void {
  for (const name of ERROR_CLASSES) Reflect.set(window, name, Reflect.get(globalThis, name));
  Object.setPrototypeOf(window.DOMException.prototype, Error.prototype);
  admit(window.DOMException, DOMException);
}

/** For a test in the window's realm, where what Node throws cannot be changed. */
export function admitNodeErrors(window: BrowserWindow): void {
  for (const name of [...ERROR_CLASSES, 'DOMException'])
    admit(Reflect.get(window, name), Reflect.get(globalThis, name));
}
