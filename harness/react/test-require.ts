import { createRequire } from 'node:module';
import { HOST_KEY } from '../browser/host-key';

function findReact(load: NodeJS.Require | undefined): string | undefined {
  try {
    return load?.resolve('react');
  } catch {
    return undefined;
  }
}

const testFile: string | undefined = Reflect.get(globalThis, HOST_KEY)?.testFile;

/** The test file's `require`, or else this package's, since a project may mock `node:module`. */
export const requireFromTest: NodeJS.Require = (testFile && createRequire?.(testFile)) || require;

function choose(): NodeJS.Require {
  const path = findReact(requireFromTest);
  return path && path !== findReact(require) ? requireFromTest : require;
}

/**
 * The `require` that finds the test file's React. That is this package's peer, unless a monorepo has
 * hoisted the package beside the React of another workspace.
 */
export const requireReact = choose();

/** How this package has to spell one of React's modules to mean the test's. */
export const reactSpecifier = (name: string): string => (requireReact === require ? name : requireReact.resolve(name));
