import { join } from 'node:path';
import semver from 'semver';
import { installedPackage } from '../project-files';
import { ensurePackages } from '../targets/install';

const { peerDependencies, devDependencies } = require('../../../../package.json');

/** The package.json of a Jest for the catalogue. A project that has none, as with Vitest, gets one in the cache. */
export function anyJest(): string {
  const installed = [__dirname, process.cwd()]
    .map((directory) => installedPackage(directory, 'jest'))
    .find((found) => found && semver.satisfies(found.version, peerDependencies.jest));
  if (installed) return installed.manifest;
  const entry = ensurePackages({ jest: String(semver.minVersion(devDependencies.jest)) });
  return join(entry, 'node_modules', 'jest', 'package.json');
}
