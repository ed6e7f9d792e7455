import type { Host } from '../../browser/host';
import { HOST_KEY, NO_HOST } from '../../browser/host-key';
import type { PackageLoader, Substitute } from '../../browser/package-loader';
import { brokenHook, InterleaveError } from '../../trace/interleave-error';
import { type ReactModules, withHeldReact } from '../modules';

const REACT = /^react(-dom)?(\/|$)/;

export type Load = <T>(request: string) => T;

export function packageLoader(): PackageLoader {
  const host: Host | undefined = Reflect.get(globalThis, HOST_KEY);
  if (host) return host.services;
  throw new InterleaveError(NO_HOST);
}

/** Call it when a self-test has failed. It throws if the project has a release of the package that should have passed. */
export function checkRelease(name: string, range: string, what: string): void {
  const home = packageLoader().own(name, range);
  if (home) throw brokenHook(name, require(`${home}/package.json`).version, what);
}

/** Loads libraries from `directory`, on the React that the test uses. */
export function openLibraries(react: ReactModules, directory: string, substitute?: Substitute): Load {
  const open = packageLoader().open(directory, (request, load) => {
    const usual = REACT.test(request) ? () => withHeldReact(react, request, open) : load;
    return substitute ? substitute(request, usual) : usual();
  });
  return open as Load;
}

/** Calls `load` once for each copy of React. A failure is kept too, so that an install is not tried in every test. */
export function oncePerReact<T>(load: (react: ReactModules) => T): (react: ReactModules) => T {
  const outcomes = new WeakMap<ReactModules, { value: T } | { error: unknown }>();
  return (react) => {
    let outcome = outcomes.get(react);
    try {
      outcome ??= { value: load(react) };
    } catch (error) {
      outcome = { error };
    }
    outcomes.set(react, outcome);
    if ('error' in outcome) throw outcome.error;
    return outcome.value;
  };
}

/** Loads a library while the test file loads, when no test's time limit is running. A failure waits for the first use. */
export function preload(load: () => unknown): void {
  try {
    load();
  } catch {
    // `oncePerReact` throws it again, in the test that needs the library.
  }
}
