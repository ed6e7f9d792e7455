import semver from 'semver';
import {
  ADAPTER_NAMES,
  enzymeAdapterFor,
  type Release,
  testingLibraryFor,
  testRendererFor,
} from '../../react/libraries/releases';
import type { InstalledTarget } from './target';

/** The release of a package that fits a target, if there is one. */
type Companion = (target: InstalledTarget) => Release | undefined;

const enzymeAdapter: Companion = ({ version, legacyRoot }) => enzymeAdapterFor(semver.major(version), legacyRoot);

/** The releases of @testing-library/react for `createRoot` fail on an older one. */
const domTestingLibrary: Companion = ({ version, legacyRoot }) =>
  legacyRoot
    ? undefined
    : { ...testingLibraryFor(semver.major(version), false), name: '@testing-library/dom', fits: '>=8.5' };

/**
 * The packages whose release must fit the React, by the name under which they are imported. Every enzyme adapter
 * resolves to the one for the target.
 */
export const COMPANIONS: ReadonlyMap<string, Companion> = new Map<string, Companion>([
  ['react-test-renderer', ({ release }) => testRendererFor(release)],
  ['@testing-library/react', ({ version, legacyRoot }) => testingLibraryFor(semver.major(version), legacyRoot)],
  ['@testing-library/dom', domTestingLibrary],
  ...ADAPTER_NAMES.map((name) => [name, enzymeAdapter] as const),
]);

/**
 * A companion gets the project's copy of these if there is one. Testing Library keeps its settings in module
 * state, and user-event would not see those of a second copy. Enzyme accepts only an adapter that extends its own class.
 */
export const SHARED_WITH_PROJECT: readonly string[] = ['@testing-library/dom', 'enzyme'];
