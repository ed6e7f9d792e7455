import { type Context, constants, createContext, runInContext } from 'node:vm';
import { createHostServices } from '../targets/package-loader';
import { ERROR_CLASSES } from './errors';

/** Bytes and errors pass between Node, jsdom and the test, and are told by `instanceof`. */
const SHARED_CLASSES = ['ArrayBuffer', 'Uint8Array', ...ERROR_CLASSES];
/** Newer Nodes warn when these are read. */
const UNREAD = ['localStorage', 'sessionStorage'];

/** Gives `global` those of Node's globals that it lacks. */
export function lendNodeGlobals(global: object): void {
  for (const name of Object.getOwnPropertyNames(globalThis)) {
    if (name in global || UNREAD.includes(name)) continue;
    Object.defineProperty(global, name, { value: Reflect.get(globalThis, name), configurable: true, writable: true });
  }
}

function createRealm(): Context {
  // From Node 20.18 a context can have an ordinary global object, which is far faster to read.
  const context = createContext(Reflect.get(constants ?? {}, 'DONT_CONTEXTIFY'));
  const global = runInContext('globalThis', context);
  lendNodeGlobals(global);
  for (const name of SHARED_CLASSES) global[name] = Reflect.get(globalThis, name);
  // The test's `performance` is Node's own object, whose `now` a run takes over.
  const clock = { now: performance.now.bind(performance), timeOrigin: performance.timeOrigin };
  Object.assign(global, { global, console, performance: clock });
  return context;
}

/**
 * A `require` whose modules have a global object of their own, with Node's globals as they are now.
 * jsdom and the host count on real timers, while the test's are replaced. Jest keeps the two apart by
 * moving the test out of Node's realm; Vitest's default pools leave it there, so the host moves.
 */
export function openRealm(): (request: string) => unknown {
  // jsdom's optional `canvas` is a native addon, which only Node can load.
  return createHostServices(createRealm(), __dirname).open(__dirname, (request, load) =>
    request === 'canvas' ? require(request) : load(),
  );
}
