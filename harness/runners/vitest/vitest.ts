import semver from 'semver';
import { InterleaveError } from '../../trace/interleave-error';
import { installedPackage } from '../project-files';
import { launch } from '../results-file';
import type { Runner } from '../runner';

const OLDEST_VITEST = '3.2.0';

const FLAGS: Runner['flags'] = {
  watching: /^(-w|--watch|--ui|--standalone)(=true)?$/,
  printingData: /^(--reporter=)?(json|junit|tap|tap-flat)$/,
  unfit: /^(-u|--update)(=(?!false|none).*)?$/,
};

export function findVitest(directory: string): Runner | undefined {
  const found = installedPackage(directory, 'vitest');
  if (!found) return undefined;
  if (semver.lt(found.version, OLDEST_VITEST)) {
    throw new InterleaveError(
      `Vitest ${found.version} is too old to run its tests on another React. Update it to ${OLDEST_VITEST} or later.`,
    );
  }
  return vitestAt(found.manifest);
}

export function vitestAt(manifest: string): Runner {
  const program = [require.resolve('./launcher'), manifest];
  return { name: 'Vitest', flags: FLAGS, run: (request) => launch(program, request) };
}
