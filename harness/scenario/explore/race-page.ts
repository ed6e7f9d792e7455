import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import type { Host } from '../../browser/host';
import { savePage } from '../../report/page-file';
import { printable } from '../../report/printable';
import { headline, type Race, racingMoves } from '../../report/race';

/** Writes the race as a page, and returns the line of the report that says where it is, or why there is none. */
export function saveRacePage({ test, services }: Host, race: Race): string | undefined {
  // The id is the same for the same test and React, so a rerun replaces its own page and no other.
  const id = createHash('sha256')
    .update(JSON.stringify([test, race.trace.target]))
    .digest('hex')
    .slice(0, 6);
  const { path, problem } = savePage(test?.name || basename(test?.file ?? ''), id, (file) =>
    services.saveTracePage(file, race.trace, {
      marked: racingMoves(race.pairs),
      remarks: race.remarks,
      headline: headline(race),
      diagnosis: race.diagnosis,
      passing: race.passing?.(),
      message: `${race.message}\n\nReplay: { replay: '${race.token}' }`,
    }),
  );
  return path ? `Timeline: ${printable(path)}` : problem;
}
