// Next sends the calls of server actions one at a time, so their replies never change places. A test replaces such a
// module with mocks, and only the module's own source still says what they stand for.
import { readFileSync } from 'node:fs';

const COMMENTS = /\/\/.*|\/\*[\s\S]*?\*\//g;
/** Directives, such as `'use strict'`, are the strings with which a module begins. */
const USE_SERVER = /^(?:\s*(['"])[\w ]*\1\s*;?)*?\s*(['"])use server\2/;
const IMPORTED = /(?:\bfrom|\bimport|\brequire|[mM]ock)\s*\(?\s*['"]([^'"\n]+)['"]/g;

/** The modules of a test file, each as its path and a function that gives the exports that the test gets for it. */
export type ListModules = () => Iterable<[path: string, exports: () => unknown]>;

function readSource(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}

/** Returns a function that tells whether a mock is an export of a `'use server'` module. */
export function findServerActions(listModules: ListModules): (mock: unknown) => boolean {
  const known = new Map<string, boolean>();
  const usesServer = (path: string): boolean => {
    if (!known.has(path))
      known.set(path, !path.includes('node_modules') && USE_SERVER.test(readSource(path).replace(COMMENTS, '')));
    return known.get(path) as boolean;
  };
  return (mock) => [...listModules()].some(([path, exports]) => usesServer(path) && hasExport(exports, mock));
}

function hasExport(exports: () => unknown, mock: unknown): boolean {
  try {
    return Object.values(Object(exports())).includes(mock);
  } catch {
    // The module is still loading, or it cannot load in a test.
    return false;
  }
}

/** Jest has no list of its mocked modules, so these are the modules that the test file names. */
export function modulesNamedIn(path: string, testRequire: NodeJS.Require): ListModules {
  let modules: [string, () => unknown][] | undefined;
  const resolve = ([, request = '']: RegExpMatchArray): [string, () => unknown][] => {
    try {
      return [[testRequire.resolve(request), () => testRequire(request)]];
    } catch {
      return [];
    }
  };
  return () => (modules ??= [...readSource(path).matchAll(IMPORTED)].flatMap(resolve));
}
