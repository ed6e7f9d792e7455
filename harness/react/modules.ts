import { brokenHook, InterleaveError } from '../trace/interleave-error';
import type { Target } from '../trace/types';
import { canProbe, internalsOf } from './internals';
import { requireReact } from './test-require';

/** One React: `react`, and the `react-dom` that was loaded with it. */
export interface ReactModules {
  target: Target;
  React: typeof import('react');
  ReactDOM: any;
  /** `react-dom/client`, on a concurrent root. */
  client: any;
  /** What `react` shares with renderers. On 15, the modules that hold the same. */
  internals: any;
  /** Leaves the ids of `useId` as React makes them, for a test that is only watched. */
  keepsIds?: boolean;
  /** Gives the number for a run's first id, which is otherwise 0. It is called for each new id, with React's own count. */
  firstId?(count: number): number;
}

function targetOf(version: string): Target {
  const wanted: { version?: string; legacyRoot?: boolean } = JSON.parse(process.env.INTERLEAVE_TARGET || '{}');
  const major = Number.parseInt(version, 10) || (/^0\.0\.0-/.test(version) ? 19 : 0);
  if (major < 15 || !canProbe(version)) {
    throw new InterleaveError(
      `react-interleave cannot see the renders of React ${version}. ` +
        (major === 16 ? 'Use React 16.6 or later.' : 'Use React 15.4 or later, apart from 16.0 to 16.5.'),
    );
  }
  // Prereleases report a version that differs from their name on npm, so only the release is compared.
  if (wanted.version && !wanted.version.includes('-') && wanted.version !== version.split('-')[0]) {
    throw new InterleaveError(
      `The target is React ${wanted.version}, but the test loaded React ${version}. ` +
        'Remove the mock or the moduleNameMapper entry that supplies that copy.',
    );
  }
  const concurrent = major >= 19 || (major === 18 && !wanted.legacyRoot);
  return { name: major === 18 && !concurrent ? '18-legacy' : String(major), version, major, concurrent };
}

/** The render probe finds the component that is rendering through one of these fields. */
export function assertInternals(internals: any, { version }: Pick<Target, 'version'>): void {
  if (internals && (internals.ReactCurrentOwner || ('H' in internals && 'A' in internals))) return;
  throw brokenHook('react', version, 'its shared internals no longer tell which component renders');
}

function load(): ReactModules {
  const React = requireReact('react');
  const target = Object.freeze(targetOf(React.version));
  const ReactDOM = requireReact('react-dom');
  const internals = internalsOf(React, target.major, requireReact);
  assertInternals(internals, target);
  return {
    target,
    React,
    ReactDOM,
    client: target.concurrent ? requireReact('react-dom/client') : undefined,
    internals,
  };
}

let latest = load();

export const target: Target = latest.target;

/**
 * The React that the test's components use. After `jest.resetModules()` that is the new copy if the
 * test has loaded one, and otherwise still the one that its imports hold.
 */
export function currentReact(): ReactModules {
  const reloaded = requireReact.resolve('react') in requireReact.cache && requireReact('react') !== latest.React;
  if (reloaded) latest = load();
  return latest;
}

/**
 * A module of React's, as a library that works with `react` needs it. After `jest.resetModules()` the runner
 * would give one that has a new React, so `loadFile` is then asked for it.
 */
export function withHeldReact(
  { React, ReactDOM, client }: ReactModules,
  request: string,
  loadFile: (path: string) => unknown,
): unknown {
  const held: Record<string, unknown> = { react: React, 'react-dom': ReactDOM, 'react-dom/client': client };
  // Under jsdom the bare name leads to the build for browsers, which needs a TextEncoder that jsdom lacks.
  const needsNodeBuild = request === 'react-dom/server' && Number.parseInt(React.version, 10) >= 18;
  const name = needsNodeBuild ? 'react-dom/server.node' : request;
  const wasReset = !(requireReact.resolve('react') in requireReact.cache);
  return held[request] ?? (wasReset ? loadFile(requireReact.resolve(name)) : requireReact(name));
}

export function assertDevelopmentBuild({ React }: ReactModules): void {
  if ('_store' in React.createElement('i')) return;
  throw new InterleaveError(
    'react-interleave counts renders through the development build of React, but the production build is loaded. ' +
      'Run the tests with NODE_ENV=test.',
  );
}
