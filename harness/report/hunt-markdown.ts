import { placeOfSite, summarise } from './diagnosis/text';
import { findingsByLine, type LineFinding } from './hunt-findings';
import {
  alsoReachedBy,
  huntCaveats,
  huntTally,
  placeOfHuntedTest,
  shortMessage,
  shortReason,
  withVerdict,
} from './hunt-text';
import type { HuntedTest, HuntReport } from './hunt-types';
import { code, markdownTable } from './markdown';

const MAX_ROWS = 50;

function table<Test extends HuntedTest>(
  title: string,
  head: string[],
  tests: Test[],
  cells: (test: Test) => (string | undefined)[],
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

function appFindings(title: string, findings: LineFinding[]): string {
  const head = ['line', 'diagnosis', 'order', 'failure', 'replay', 'also reached by'];
  return table(title, head, findings, (finding) => {
    const { diagnosis, headline, replay } = finding;
    const [site] = diagnosis?.sites ?? [];
    const told = diagnosis && `${summarise(diagnosis)} ${diagnosis.advice}`;
    return [
      site && placeOfSite(site),
      told,
      headline,
      shortMessage(finding).split('\n')[0],
      replay,
      alsoReachedBy(finding).join('; '),
    ];
  });
}

/** A summary for a pull request or a CI job. */
export function formatHuntMarkdown(report: HuntReport): string {
  const sections = [
    '## interleave hunt',
    [huntTally(report), ...huntCaveats(report)].join(' '),
    appFindings('Races', findingsByLine(report, 'race')),
    table('Flaky tests', ['order', 'mend', 'replay'], withVerdict(report, 'flaky'), (test) => [
      test.headline,
      test.advice,
      test.replay,
    ]),
    appFindings('Suspects', findingsByLine(report, 'suspect')),
    table('Failing', ['failure'], withVerdict(report, 'failing'), (test) => [shortReason(test)]),
    table('Unsuited', ['reason'], withVerdict(report, 'unsuited'), (test) => [shortReason(test)]),
  ];
  return `${sections.filter(Boolean).join('\n\n')}\n`;
}
