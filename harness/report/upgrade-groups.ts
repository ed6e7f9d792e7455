import { clip } from '../trace/excerpts';
import { groupBy } from '../trace/group-by';
import { failureExcerpt } from './failure-text';
import { plural, tallyVerdicts } from './test-lists';
import {
  NOT_PLAYED,
  type TestName,
  type TestReport,
  UNKNOWN_CAUSE,
  type UpgradeReport,
  VERDICTS,
} from './upgrade-types';

const MAX_DIFF_LINES = 20;
const MAX_DIFF_WIDTH = 300;

export interface CauseGroup {
  cause: string;
  fix?: string;
  tests: TestReport[];
  /** The tests by component, with the largest group first. Tests with no component are under the empty name. */
  components: [string, TestReport[]][];
}

function sortedGroups(tests: readonly TestReport[], key: (test: TestReport) => string): [string, TestReport[]][] {
  const worst = (list: TestReport[]): number => VERDICTS.indexOf(list[0]?.verdict ?? 'same');
  return [...groupBy(tests, key)].sort(([, a], [, b]) => worst(a) - worst(b) || b.length - a.length);
}

export function causeOf({ cause, verdict, accepted }: TestReport): string {
  if (accepted) return 'accepted';
  return cause ?? (verdict === 'failing' ? 'failing on both targets' : 'no difference');
}

/** Groups the tests by cause. The group with the worst verdict comes first, and among equals the largest. */
export function groupByCause(tests: readonly TestReport[]): CauseGroup[] {
  const rank = ({ verdict, accepted }: TestReport): number => VERDICTS.indexOf(accepted ? 'same' : verdict);
  return sortedGroups(
    tests.toSorted((a, b) => rank(a) - rank(b)),
    causeOf,
  ).map(([cause, own]) => ({
    cause,
    fix: own[0]?.fix,
    tests: own,
    components: sortedGroups(own, ({ component }) => component ?? ''),
  }));
}

/** Groups the tests that could not be played by their reason, with the most common reason first. */
export function groupNotPlayed(report: UpgradeReport): [string, TestName[]][] {
  const groups = groupBy(notPlayed(report), ({ reason }) => reason.slice(NOT_PLAYED.length + 2));
  return [...groups].sort(([, a], [, b]) => b.length - a.length);
}

export function openProblems({ tests }: UpgradeReport): CauseGroup[] {
  return groupByCause(tests.filter(({ verdict, accepted }) => verdict !== 'same' && !accepted));
}

export const tally = (tests: readonly TestReport[]): string => tallyVerdicts(VERDICTS, tests);

/** The first line of a failure that is neither empty nor Jest's heading. */
export function failureLine({ failure }: TestReport): string | undefined {
  return (failure?.to ?? failure?.from)
    ?.split('\n')
    .find((line) => /^(?!\s*●)\s*\S/.test(line))
    ?.trim();
}

/** Where no cause is known, the failure's message and diff are the best evidence, so reports show more of them. */
export function unexplainedFailure({ cause, failure }: TestReport): string[] {
  const text = cause === UNKNOWN_CAUSE ? (failure?.to ?? failure?.from) : undefined;
  return failureExcerpt(text ?? '', MAX_DIFF_LINES).map((line) => clip(line, MAX_DIFF_WIDTH));
}

/** Whether no test passed on either target, or none could be played. */
export const comparedNothing = ({ tests }: UpgradeReport): boolean =>
  tests.every(({ verdict }) => verdict === 'failing');

const notPlayed = ({ notCompared }: UpgradeReport): UpgradeReport['notCompared'] =>
  notCompared.filter(({ reason }) => reason.startsWith(NOT_PLAYED));

/** What a reader must know before trusting the totals. */
export function caveats(report: UpgradeReport): string[] {
  const { from, to, scheduling, tests, notCompared } = report;
  const unplayed = notPlayed(report).length;
  const count = (holds: (test: TestReport) => unknown): number => tests.filter(holds).length;
  const notes: [number, string][] = [
    [count(({ accepted }) => accepted), 'accepted, and not listed'],
    [
      count(({ verdict, renders }) => verdict === 'same' && renders.from + renders.to === 0),
      'the same with no render recorded',
    ],
    [count(({ partial }) => partial), 'too long to record, and compared only at the start'],
    [notCompared.length - unplayed, 'not compared, having run on one target only'],
    [unplayed, 'not compared, being unfit for the loop'],
  ];
  const lines = notes.filter(([number]) => number > 0).map(([number, text]) => `${plural(number, 'test')}: ${text}.`);
  if (comparedNothing(report))
    lines.push(`No test ${unplayed > 0 ? 'could be played' : 'passed on either target'}, so nothing was compared.`);
  if (
    scheduling === 'act' &&
    from.title !== to.title &&
    count(({ verdict, renders }) => verdict === 'same' && renders.to)
  )
    lines.push(
      'act() batches updates on every React, and can hide a change. To play the tests without it, add --scheduling browser.',
    );
  return lines;
}

export const titleOf = ({ from, to, scheduling }: UpgradeReport): string =>
  `${from.title} → ${to.title}${scheduling === 'browser' ? ', scheduled as in a browser' : ''}`;
