import semver from 'semver';
import type { Packages } from './install';
import type { InstalledTarget } from './target';

/** A library that works only with some Reacts, and so has to follow the target. */
export interface Companion {
  /** The releases that fit the target. If the project's own is among them, it is used. */
  fits: string;
  /** What to install otherwise, when a module first asks for the library. */
  packages: Packages;
}

const testingLibrary = ({ legacyRoot, version }: InstalledTarget): Companion =>
  // Release 13 moved from ReactDOM.render to createRoot.
  legacyRoot
    ? { fits: '<13', packages: { '@testing-library/react': '12.1.5' } }
    : {
        fits: semver.major(version) === 18 ? '>=13' : '>=16.1',
        packages: { '@testing-library/react': '16.3.0', '@testing-library/dom': '10.4.1' },
      };

export const COMPANIONS: ReadonlyMap<string, (target: InstalledTarget) => Companion> = new Map([
  ['react-test-renderer', ({ release }) => ({ fits: release, packages: { 'react-test-renderer': release } })],
  ['@testing-library/react', testingLibrary],
]);

/**
 * A companion gets the project's copy of these if there is one. Testing Library keeps its settings in module
 * state, and user-event would not see those of a second copy.
 */
export const SHARED_WITH_PROJECT: readonly string[] = ['@testing-library/dom'];
