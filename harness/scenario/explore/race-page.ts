import { createHash } from 'node:crypto';
import { basename, join } from 'node:path';
import type { Host } from '../../browser/host';
import { printable } from '../../report/printable';
import { headline, type Race, racingMoves } from '../../report/race';

const DEFAULT_FOLDER = '.interleave';
const MAX_NAME_LENGTH = 60;

/** The same for the same test and React, so that a rerun replaces its page and no other's. */
function fileName({ test }: Host, { trace }: Race): string {
  const words = (test?.name || basename(test?.file ?? 'race')).toLowerCase().match(/[\p{L}\d]+/gu) ?? [];
  const hash = createHash('sha256')
    .update(JSON.stringify([test, trace.target]))
    .digest('hex')
    .slice(0, 6);
  return `${[...words.join('-')].slice(0, MAX_NAME_LENGTH).join('') || 'race'}-${hash}.html`;
}

/** Writes the race as a page, and returns the line that tells of it. A page that cannot be written must not hide the race. */
export function saveRacePage(host: Host, race: Race): string | undefined {
  const folder = process.env.INTERLEAVE_PAGES || DEFAULT_FOLDER;
  if (folder === 'off') return undefined;
  const path = join(folder, fileName(host, race));
  const message = `${race.message}\n\nReplay: { replay: '${race.token}' }`;
  try {
    host.services.saveTracePage(path, race.trace, {
      marked: racingMoves(race.pairs),
      remarks: race.remarks,
      headline: headline(race),
      message,
    });
    return `Timeline: ${printable(path)}`;
  } catch (error) {
    return `No page was written: ${printable((error as Error).message)} INTERLEAVE_PAGES sets the folder.`;
  }
}
