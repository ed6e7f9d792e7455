import { code, markdownTable } from './markdown';
import { printable } from './printable';
import { placeOf, plural } from './test-lists';
import {
  type CauseGroup,
  caveats,
  failureLine,
  groupNotPlayed,
  openProblems,
  tally,
  titleOf,
  unexplainedFailure,
} from './upgrade-groups';
import type { TestReport, UpgradeReport } from './upgrade-types';

const MAX_COMPONENTS = 10;

/** Escapes our own sentences too, because a report that was read from a file may hold anything in their place. */
const prose = (text: string): string => printable(text).replace(/[\\`*_[\]<>|&#@~]/g, '\\$&');

function diffBlock(test: TestReport): string[] {
  const lines = unexplainedFailure(test).map(printable);
  // An indented block is code whatever it holds, so no text of the app's can end it.
  return lines.length > 0 ? [`${code(test.name)} fails with:`, lines.map((line) => `    ${line}`).join('\n')] : [];
}

function section({ cause, fix, tests, components }: CauseGroup, { from, to }: UpgradeReport): string {
  const head = ['component', 'tests', 'example', prose(from.title), prose(to.title)];
  const rows = components.slice(0, MAX_COMPONENTS).flatMap(([component, own]) =>
    own.slice(0, 1).map((test) => {
      const sides = test.difference ? [test.difference.from.text, test.difference.to.text] : ['', failureLine(test)];
      return [
        code(component),
        tally(own),
        `${code(test.name)} ${code(placeOf(test))}`,
        ...sides.map((side) => code(side)),
      ];
    }),
  );
  const more = components.length - MAX_COMPONENTS;
  return [
    `### ${prose(cause)}: ${tally(tests)}`,
    fix && `Usual fix: ${prose(fix)}`,
    markdownTable(head, rows),
    ...tests
      .filter(({ failure }) => failure)
      .slice(0, MAX_COMPONENTS)
      .flatMap(diffBlock),
    more > 0 && `And ${plural(more, 'more component')}.`,
  ]
    .filter(Boolean)
    .join('\n\n');
}

function notPlayedSection(report: UpgradeReport): string[] {
  const rows = groupNotPlayed(report)
    .slice(0, MAX_COMPONENTS)
    .flatMap(([reason, tests]) =>
      tests.slice(0, 1).map((test) => [code(reason), `${tests.length}`, `${code(test.name)} ${code(placeOf(test))}`]),
    );
  return rows.length > 0 ? ['### not played on the loop', markdownTable(['reason', 'tests', 'example'], rows)] : [];
}

/** A summary for a pull request or a CI job. */
export function formatUpgradeMarkdown(report: UpgradeReport): string {
  const totals = [`${plural(report.tests.length, 'test')}: ${tally(report.tests)}.`, ...caveats(report)];
  const sections = openProblems(report).map((group) => section(group, report));
  return `${[`## ${prose(titleOf(report))}`, totals.join(' '), ...sections, ...notPlayedSection(report)].join('\n\n')}\n`;
}
