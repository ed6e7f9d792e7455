import { createHash } from 'node:crypto';
import { basename } from 'node:path';
import type { Host } from '../../browser/host';
import { savePage } from '../../report/page-file';
import { printable } from '../../report/printable';
import { headline, type Race, racingMoves } from '../../report/race';
import { shellWord } from '../../report/shell-word';

const jsonBeside = (page: string): string => page.replace(/html$/, 'json');

/**
 * Writes the race as a page. `line` is for the report, and says where the page is or why there is none. A test with
 * several races gives each its own `key`.
 */
export function saveRacePage({ test, services }: Host, race: Race, ...key: string[]): { path?: string; line?: string } {
  // The id is the same for the same test and React, so a rerun replaces its own page and no other.
  const id = createHash('sha256')
    .update(JSON.stringify([test, race.trace.target, ...key]))
    .digest('hex')
    .slice(0, 6);
  const stored = race.playwright?.test && {
    version: 1,
    kind: 'finding',
    headline: headline(race),
    playwright: race.playwright,
  };
  const { path, problem } = savePage(test?.name || basename(test?.file ?? ''), id, (file) => {
    if (stored) services.saveJson(jsonBeside(file), stored);
    services.saveTracePage(file, race.trace, {
      marked: racingMoves(race.pairs),
      remarks: race.remarks,
      headline: headline(race),
      diagnosis: race.diagnosis,
      passing: race.passing?.(),
      message: `${race.message}\n\nReplay: { replay: '${race.token}' }`,
    });
  });
  if (!path) return { line: problem };
  const command = `npx interleave show ${printable(shellWord(jsonBeside(path)))} --playwright race.spec.ts`;
  return { path, line: `Timeline: ${printable(path)}${stored ? `\nIn a browser: ${command}` : ''}` };
}
