import { join } from 'node:path';
import semver from 'semver';
import { InterleaveError } from '../../trace/interleave-error';
import { launch } from '../journal';
import type { Runner } from '../runner';
import { nearestPackage } from '../targets/install';

const OLDEST_VITEST = '3.2.0';

const FLAGS: Runner['flags'] = {
  watching: /^(-w|--watch|--ui|--standalone)(=true)?$/,
  printingData: /^(--reporter=)?(json|junit|tap|tap-flat)$/,
  unfit: /^(-u|--update)(=(?!false|none).*)?$/,
};

export function findVitest(directory: string): Runner | undefined {
  const found = nearestPackage(directory, 'vitest');
  if (!found) return undefined;
  if (semver.lt(found.version, OLDEST_VITEST)) {
    throw new InterleaveError(
      `Vitest ${found.version} is too old to be led to another React. Update it to ${OLDEST_VITEST} or later.`,
    );
  }
  const program = [require.resolve('./launcher'), join(found.home, 'package.json')];
  return { name: 'Vitest', flags: FLAGS, run: (request) => launch(program, request) };
}
