import { dirname } from 'node:path';
import semver from 'semver';
import { InterleaveError } from '../../trace/interleave-error';
import { launch } from '../journal';
import type { Runner } from '../runner';
import { reactScripts } from './react-scripts';

const OLDEST_JEST = '24.9.0';

const FLAGS: Runner['flags'] = {
  watching: /^--watch(All|-all)?(=true)?$/,
  printingData: /^--(json|listTests|list-tests|showConfig|show-config)(=true)?$/,
  unfit:
    /^(-u|--(updateSnapshot|update-snapshot|listTests|list-tests|showConfig|show-config|clearCache|init))(=true)?$/,
};

/** The package.json of the Jest that the project in `directory` uses. */
export function findJest(directory: string): string {
  let manifest: string;
  try {
    // pnpm keeps the Jest of Create React App out of the project's own reach.
    const app = reactScripts(directory, []);
    manifest = require.resolve('jest/package.json', { paths: [app ? dirname(app[0]) : directory] });
  } catch {
    throw new InterleaveError(
      `Jest is not installed in ${directory}. Run this in your project, after \`npm install --save-dev jest\`.`,
    );
  }
  const { version } = require(manifest);
  if (semver.lt(version, OLDEST_JEST)) {
    throw new InterleaveError(
      `Jest ${version} is too old to be led to another React. Update it to ${OLDEST_JEST} or later.`,
    );
  }
  return manifest;
}

export function jestAt(manifest: string): Runner {
  return { name: 'Jest', flags: FLAGS, run: (request) => launch([require.resolve('./launcher'), manifest], request) };
}
