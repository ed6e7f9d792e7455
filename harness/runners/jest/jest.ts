import { dirname } from 'node:path';
import semver from 'semver';
import { InterleaveError } from '../../trace/interleave-error';
import { installedPackage } from '../project-files';
import { launch } from '../results-file';
import type { Runner } from '../runner';
import { reactScripts } from './react-scripts';

const OLDEST_JEST = '24.9.0';

const FLAGS: Runner['flags'] = {
  watching: /^--watch(All|-all)?(=true)?$/,
  printingData: /^--(json|listTests|list-tests|showConfig|show-config)(=true)?$/,
  unfit:
    /^(-u|--(updateSnapshot|update-snapshot|listTests|list-tests|showConfig|show-config|clearCache|init))(=true)?$/,
};

export function findJest(directory: string): Runner | undefined {
  // pnpm keeps the Jest of Create React App out of the project's own reach.
  const app = reactScripts(directory, []);
  const found = installedPackage(app ? dirname(app[0]) : directory, 'jest');
  if (!found) return undefined;
  const { version } = found;
  if (semver.lt(version, OLDEST_JEST)) {
    throw new InterleaveError(
      `Jest ${version} is too old to run its tests on another React. Update it to ${OLDEST_JEST} or later.`,
    );
  }
  return jestAt(found.manifest);
}

export function jestAt(manifest: string): Runner {
  return { name: 'Jest', flags: FLAGS, run: (request) => launch([require.resolve('./launcher'), manifest], request) };
}
