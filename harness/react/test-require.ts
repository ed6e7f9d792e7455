import { createRequire } from 'node:module';
import { HOST_KEY } from '../browser/host-key';

function findReact(load: NodeJS.Require | undefined): string | undefined {
  try {
    return load?.resolve('react');
  } catch {
    return undefined;
  }
}

function choose(): NodeJS.Require {
  const file: string | undefined = Reflect.get(globalThis, HOST_KEY)?.testFile;
  // A project may mock `node:module`.
  const fromTest = file ? createRequire?.(file) : undefined;
  const path = findReact(fromTest);
  return fromTest && path && path !== findReact(require) ? fromTest : require;
}

/**
 * The `require` that finds the test file's React. That is this package's peer, unless a monorepo has
 * hoisted the package beside the React of another workspace.
 */
export const requireReact = choose();

/** How this package has to spell one of React's modules to mean the test's. */
export const reactSpecifier = (name: string): string => (requireReact === require ? name : requireReact.resolve(name));
