import type Module from 'node:module';
import type { PluginContext } from '../../runners/worker-plugin';

const ENTRY = /[\\/]node_modules[\\/]react-is[\\/]index\.js$/;
const ELEMENT_OF_19 = Symbol.for('react.transitional.element');

const watched = new WeakSet<object>();

/**
 * React 19 changed the `$$typeof` of its elements. Calls `misread` when an older `react-is` is given such an element.
 */
export function watchReactIs(load: PluginContext['load'], misread: (call: string) => void): void {
  try {
    // An `import` keeps the functions that it finds, so the nearest copy is loaded and watched before the test imports
    // it.
    load('react-is');
  } catch {
    // The project has no `react-is` that the test file can import.
  }
  // The runner's own `module` knows what the test file has loaded, unless the runner is very old.
  const cache = (load('module') as typeof Module).createRequire?.(__filename).cache ?? {};
  for (const path of Reflect.ownKeys(cache)) {
    const library = ENTRY.test(String(path)) && cache[String(path)]?.exports;
    if (!library || watched.has(library) || library.Element !== Symbol.for('react.element')) continue;
    watched.add(library);
    for (const name of Object.keys(library).filter((key) => /^(typeOf|is[A-Z])/.test(key))) {
      const apply = (original: (value: unknown) => unknown, self: unknown, args: unknown[]): unknown => {
        if (Object(args[0]).$$typeof === ELEMENT_OF_19) misread(name);
        return Reflect.apply(original, self, args);
      };
      Reflect.set(library, name, new Proxy(library[name], { apply }));
    }
  }
}
