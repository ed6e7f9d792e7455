import { clip } from '../trace/excerpts';
import { printable } from './printable';
import {
  type CauseGroup,
  caveats,
  failureLine,
  groupNotPlayed,
  openProblems,
  placeOf,
  plural,
  tally,
  titleOf,
} from './upgrade-groups';
import type { UpgradeReport } from './upgrade-types';

const MAX_COMPONENTS = 10;
const MAX_CELL = 200;

/** The app's text in a code span, where no markup, link or mention takes effect. */
export function code(text: string | undefined, maxLength = MAX_CELL): string {
  if (!text) return '';
  const line = printable(clip(text, maxLength));
  const fence = '`'.repeat(Math.max(0, ...(line.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  // A table is cut at each pipe before code spans are read, and renderers disagree on a backslash before one.
  return `${fence} ${line.replace(/\\*\|/g, '\\|')} ${fence}`;
}

/** Our own words, unless the report came from a file. */
const prose = (text: string): string => printable(text).replace(/[\\`*_[\]<>|&#@~]/g, '\\$&');

export const row = (cells: string[]): string => `| ${cells.join(' | ')} |`;

function section({ cause, fix, tests, components }: CauseGroup, { from, to }: UpgradeReport): string {
  const head = ['component', 'tests', 'example', prose(from.title), prose(to.title)];
  const rows = components.slice(0, MAX_COMPONENTS).flatMap(([component, own]) =>
    own.slice(0, 1).map((test) => {
      const sides = test.difference ? [test.difference.from.text, test.difference.to.text] : ['', failureLine(test)];
      return row([code(component), tally(own), `${code(test.name)} ${code(placeOf(test))}`, ...sides.map(code)]);
    }),
  );
  const more = components.length - MAX_COMPONENTS;
  return [
    `### ${prose(cause)}: ${tally(tests)}`,
    fix && `Usual fix: ${prose(fix)}`,
    [row(head), row(head.map(() => '---')), ...rows].join('\n'),
    more > 0 && `And ${plural(more, 'more component')}.`,
  ]
    .filter(Boolean)
    .join('\n\n');
}

function notPlayedSection(report: UpgradeReport): string[] {
  const rows = groupNotPlayed(report)
    .slice(0, MAX_COMPONENTS)
    .flatMap(([reason, tests]) =>
      tests
        .slice(0, 1)
        .map((test) => row([code(reason), `${tests.length}`, `${code(test.name)} ${code(placeOf(test))}`])),
    );
  const table = [row(['reason', 'tests', 'example']), row(['---', '---', '---']), ...rows].join('\n');
  return rows.length > 0 ? ['### not played on the loop', table] : [];
}

/** A summary for a pull request or a CI job. */
export function formatUpgradeMarkdown(report: UpgradeReport): string {
  const totals = [`${plural(report.tests.length, 'test')}: ${tally(report.tests) || 'none'}.`, ...caveats(report)];
  const sections = openProblems(report).map((group) => section(group, report));
  return `${[`## ${prose(titleOf(report))}`, totals.join(' '), ...sections, ...notPlayedSection(report)].join('\n\n')}\n`;
}
