import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import semver from 'semver';
import { writeWhole } from '../../report/formats/write-whole';
import { InterleaveError } from '../../trace/interleave-error';
import { cacheDirectory, withStagingDirectory } from './cache';
import { isExactVersion, TARGET_FORMS } from './names';
import { NPM_REMEDY, runNpm } from './npm';

const LOOKUP_TIMEOUT_MS = 15_000;
/** How long a look-up is trusted without asking the registry again. */
const FRESH_MS = 60 * 60 * 1000;

function recall(file: string): { release: string; fresh: boolean } | undefined {
  try {
    const release = readFileSync(file, 'utf8');
    return isExactVersion(release) ? { release, fresh: Date.now() - statSync(file).mtimeMs < FRESH_MS } : undefined;
  } catch {
    return undefined;
  }
}

/** npm prints one version as a string and several as an array. Before npm 9 it prints nothing for none. */
function newestIn(output: string): string | undefined {
  try {
    return semver.rsort([JSON.parse(output)].flat().filter(isExactVersion))[0];
  } catch {
    return undefined;
  }
}

/** The exact release of React that a version, a partial version or a tag stands for. */
export function findRelease(wanted: string): string {
  if (isExactVersion(wanted)) return wanted;
  const file = join(cacheDirectory(), `release-${wanted}.txt`);
  const last = recall(file);
  if (last?.fresh) return last.release;
  return withStagingDirectory((stage) => {
    const answer = runNpm(stage, ['view', `react@${wanted}`, 'version', '--fetch-retries=0'], LOOKUP_TIMEOUT_MS);
    if (!answer.ok && !answer.notFound) {
      if (!last) throw new InterleaveError(`Cannot look up React ${wanted} (${answer.cause}). ${NPM_REMEDY}`);
      process.stderr.write(`Cannot look up React ${wanted}; using ${last.release}, as last time.\n`);
      return last.release;
    }
    const release = answer.ok ? newestIn(answer.output) : undefined;
    if (!release) {
      throw new InterleaveError(`Unknown target "${wanted}": the registry has no such React. ${TARGET_FORMS}`);
    }
    writeWhole(file, release);
    return release;
  });
}
