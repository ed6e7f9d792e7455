import { dirname, join } from 'node:path';
import semver from 'semver';
import { ensurePackages, versionAt } from '../targets/install';

const { peerDependencies, devDependencies } = require('../../../../package.json');

function jestFrom(directory: string): string | undefined {
  try {
    const manifest = require.resolve('jest/package.json', { paths: [directory] });
    return semver.satisfies(versionAt(dirname(manifest)) ?? '', peerDependencies.jest) ? manifest : undefined;
  } catch {
    return undefined;
  }
}

/** The package.json of a Jest for the catalogue. A project that has none, as with Vitest, gets one in the cache. */
export function anyJest(): string {
  const installed = jestFrom(__dirname) ?? jestFrom(process.cwd());
  if (installed) return installed;
  const entry = ensurePackages({ jest: String(semver.minVersion(devDependencies.jest)) });
  return join(entry, 'node_modules', 'jest', 'package.json');
}
