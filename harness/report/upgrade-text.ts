import { printable } from './printable';
import { pad, type Terminal, wrap } from './terminal';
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
import type { Difference, TestReport, UpgradeReport } from './upgrade-types';

const MAX_COMPONENTS = 5;
const MAX_OTHER_TESTS = 4;
const MAX_REASONS = 10;
const MAX_WIDTH = 120;
const MIN_COLUMN = 24;

const indented = (by: number, lines: string[]): string[] => lines.map((line) => (' '.repeat(by) + line).trimEnd());

function sideBySide({ from, to }: Difference, report: UpgradeReport, width: number): string[] {
  const column = Math.floor((width - 3) / 2);
  const sides = [
    [report.from.title, from.text],
    [report.to.title, to.text],
  ].map((texts) => texts.map(printable));
  if (column < MIN_COLUMN) return sides.flatMap((texts) => wrap(texts.join(': '), width));
  const [left = [], right = []] = sides.map((texts) => texts.flatMap((text) => wrap(text, column)));
  return Array.from(
    { length: Math.max(left.length, right.length) },
    (_, at) => `${pad(left[at] ?? '', column)} │ ${right[at] ?? ''}`,
  );
}

const diffOf = (test: TestReport): string[] => indented(6, unexplainedFailure(test).map(printable));

function formatGroup(group: CauseGroup, report: UpgradeReport, { width: room, colors }: Terminal): string[] {
  const width = Math.min(room, MAX_WIDTH);
  const prose = (by: number, text: string | undefined): string[] =>
    text ? indented(by, wrap(printable(text), width - by)) : [];
  const naming = (test: TestReport): string => {
    const color = test.verdict === 'broken' || test.verdict === 'failing' ? colors.red : colors.yellow;
    return `    ${color(test.verdict)}  ${printable(test.name)}  ${colors.dim(printable(placeOf(test)))}`;
  };
  const lines = [
    colors.bold(`${printable(group.cause)}: ${tally(group.tests)}`),
    ...prose(2, group.fix && `Usual fix: ${group.fix}`),
  ];
  for (const [component, [first, ...others]] of group.components.slice(0, MAX_COMPONENTS)) {
    if (!first) continue;
    const diff = diffOf(first);
    const failure = diff.length > 0 || first.difference?.aspects[0] === 'outcome' ? undefined : failureLine(first);
    lines.push(
      '',
      ...prose(2, component && `in ${component}: ${plural(others.length + 1, 'test')}`),
      naming(first),
      ...(first.difference ? indented(6, sideBySide(first.difference, report, width - 6)) : []),
      ...prose(6, failure && `Failure: ${failure}`),
      ...diff,
      ...prose(6, first.evidence && `Evidence: ${first.evidence}`),
      ...others.slice(0, MAX_OTHER_TESTS).flatMap((test) => [naming(test), ...diffOf(test)]),
      ...prose(4, others.length > MAX_OTHER_TESTS ? `and ${others.length - MAX_OTHER_TESTS} more` : undefined),
    );
  }
  const rest = group.components
    .slice(MAX_COMPONENTS)
    .map(([name, tests]) => `${name || 'no component'} (${tests.length})`);
  return rest.length > 0 ? [...lines, '', ...prose(2, `also in ${rest.join(', ')}`)] : lines;
}

function formatNotPlayed(report: UpgradeReport, { width, colors }: Terminal): string[] {
  const groups = groupNotPlayed(report);
  const lines = groups
    .slice(0, MAX_REASONS)
    .flatMap(([reason, tests]) => [
      ...indented(2, wrap(printable(reason), Math.min(width, MAX_WIDTH) - 2)),
      ...tests
        .slice(0, MAX_OTHER_TESTS)
        .map((test) => `    ${printable(test.name)}  ${colors.dim(printable(placeOf(test)))}`),
      ...(tests.length > MAX_OTHER_TESTS ? [`    and ${tests.length - MAX_OTHER_TESTS} more`] : []),
    ]);
  if (groups.length > MAX_REASONS)
    lines.push(`  and ${plural(groups.length - MAX_REASONS, 'more reason')}, which --json lists`);
  return lines.length > 0 ? [[colors.bold('not played on the loop'), ...lines].join('\n')] : [];
}

/** The problems by cause and component, each with one test's first difference, and then the totals. */
export function formatUpgrade(report: UpgradeReport, terminal: Terminal): string {
  const groups = openProblems(report).map((group) => formatGroup(group, report, terminal).join('\n'));
  const totals = `${printable(titleOf(report))}, ${plural(report.tests.length, 'test')}: ${tally(report.tests)}`;
  return [
    ...groups,
    ...formatNotPlayed(report, terminal),
    [terminal.colors.bold(totals), ...caveats(report)].join('\n'),
  ].join('\n\n');
}
