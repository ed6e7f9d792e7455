import { huntCaveats, huntTally, placeOfHuntedTest, shortMessage, shortReason, withVerdict } from './hunt-text';
import type { HuntedTest, HuntReport } from './hunt-types';
import { code, markdownTable } from './markdown';

const MAX_ROWS = 50;

function table(
  title: string,
  head: string[],
  tests: HuntedTest[],
  cells: (test: HuntedTest) => (string | undefined)[],
): string {
  if (tests.length === 0) return '';
  const rows = tests
    .slice(0, MAX_ROWS)
    .map((test) => [
      `${code(test.name)} ${code(placeOfHuntedTest(test))}${test.accepted ? ' (accepted)' : ''}`,
      ...cells(test).map((cell) => code(cell, 2000)),
    ]);
  const more = tests.length > MAX_ROWS ? `\n\nAnd ${tests.length - MAX_ROWS} more.` : '';
  return `### ${title}\n\n${markdownTable(['test', ...head], rows)}${more}`;
}

/** A summary for a pull request or a CI job. */
export function formatHuntMarkdown(report: HuntReport): string {
  const sections = [
    '## interleave hunt',
    [huntTally(report), ...huntCaveats(report)].join(' '),
    table('Races', ['order', 'failure', 'replay'], withVerdict(report, 'race'), (test) => [
      test.headline,
      shortMessage(test).split('\n')[0],
      test.replay,
    ]),
    table('Flaky tests', ['order', 'mend', 'replay'], withVerdict(report, 'flaky'), (test) => [
      test.headline,
      test.advice,
      test.replay,
    ]),
    table('Failing', ['failure'], withVerdict(report, 'failing'), (test) => [shortReason(test)]),
    table('Unsuited', ['reason'], withVerdict(report, 'unsuited'), (test) => [shortReason(test)]),
  ];
  return `${sections.filter(Boolean).join('\n\n')}\n`;
}
