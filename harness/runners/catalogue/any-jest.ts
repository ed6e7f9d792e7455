import { join } from 'node:path';
import semver from 'semver';
import { installedPackage } from '../project-files';
import { ensurePackages } from '../targets/install';

const { devDependencies } = require('../../../../package.json');

/** Some scenarios use `sim.fresh`, which an older Jest cannot give. */
const CATALOGUE_JEST = '>=29.5';

/** The package.json of a Jest for the catalogue. A project that has none, as with Vitest, gets one in the cache. */
export function anyJest(): string {
  const installed = [__dirname, process.cwd()]
    .map((directory) => installedPackage(directory, 'jest'))
    .find((found) => found && semver.satisfies(found.version, CATALOGUE_JEST));
  if (installed) return installed.manifest;
  const entry = ensurePackages({ jest: String(semver.minVersion(devDependencies.jest)) });
  return join(entry, 'node_modules', 'jest', 'package.json');
}
