import { relative, sep } from 'node:path';
import { canProbe } from '../../react/internals';
import { type Difference, NOT_PLAYED, type TestReport, type UpgradeReport } from '../../report/upgrade-types';
import { keyOfFile } from '../../runners/runner';
import type { Target } from '../../trace/types';
import { type FromAndTo, judgeUpgrade, selfDifference } from './judge';
import { findTest, pairTests, testsOf, WHOLE_FILE } from './pairing';
import type { PlayedFile, PlayedTest } from './played';

/** Once the traces have this size, further tests get none, so that a report and its page stay quick to open. */
const MAX_TRACE_CHARACTERS = 40_000_000;

export type Side = keyof FromAndTo<unknown>;

/**
 * Each round of reruns swaps the order of the targets. Otherwise a test that alternates between two behaviours would
 * always show the same one on each target, and look stable.
 */
const ORDERS: Side[][] = [
  ['to', 'from'],
  ['from', 'to'],
];

/** The files to run again. With `names`, only the tests of those names run. */
export interface Rerun {
  paths: string[];
  names?: string[];
}

export interface UpgradeRequest {
  targets: FromAndTo<Target>;
  reruns: number;
  play(side: Side, rerun?: Rerun): Promise<PlayedFile[]>;
}

/** A test that differs between the targets. */
interface DifferingTest {
  report: TestReport;
  key: string;
  files: FromAndTo<PlayedFile>;
}

type Findings = Pick<UpgradeReport, 'tests' | 'notCompared'>;

function whyUnplayed(from: PlayedTest, to: PlayedTest): string | undefined {
  const isOtherLatency = from.status === to.status && from.latency !== to.latency;
  return (
    from.unplayed ??
    to.unplayed ??
    (isOtherLatency ? 'its replies have to come at another pace on each target' : undefined)
  );
}

function compareSuites(
  played: FromAndTo<PlayedFile[]>,
  targets: FromAndTo<Target>,
): Findings & { differing: DifferingTest[] } {
  const byKey = (files: PlayedFile[]) => new Map(files.map((file) => [keyOfFile(file), file]));
  const [from, to] = [byKey(played.from), byKey(played.to)];
  const found: Findings & { differing: DifferingTest[] } = { tests: [], notCompared: [], differing: [] };
  const hasTraces = canProbe(targets.from.version) && canProbe(targets.to.version);
  let room = MAX_TRACE_CHARACTERS;
  for (const [fileKey, { path, projectName }] of [...new Map([...from, ...to])].sort(([a], [b]) => (a < b ? -1 : 1))) {
    const files = { from: from.get(fileKey), to: to.get(fileKey) };
    const place = { file: relative(process.cwd(), path).replaceAll(sep, '/'), project: projectName };
    for (const [key, tests] of pairTests(files)) {
      const [a, b] = [tests.from, tests.to].map((test) => (test?.status === 'skipped' ? undefined : test));
      const name = (tests.from ?? tests.to)?.name ?? '';
      const unplayed = a && b && whyUnplayed(a, b);
      if (unplayed && a?.status === 'passed' && b?.status === 'passed') {
        found.notCompared.push({ name, ...place, reason: `${NOT_PLAYED}: ${unplayed}` });
      } else if (a && b) {
        // A test that passes on one target and fails on the other is reported even without traces.
        const pair =
          unplayed || !hasTraces ? { from: { ...a, parts: [] }, to: { ...b, parts: [] } } : { from: a, to: b };
        const report: TestReport = { name, ...place, ...judgeUpgrade(pair, targets) };
        room -= report.traces && room > 0 ? JSON.stringify(report.traces).length : 0;
        if (room <= 0) report.traces = undefined;
        found.tests.push(report);
        if (report.difference) found.differing.push({ report, key, files: files as FromAndTo<PlayedFile> });
      } else if ((a ?? b)?.status === 'passed' || (a ?? b)?.parts.length) {
        found.notCompared.push({ name, ...place, reason: `it runs only on React ${targets[a ? 'from' : 'to'].name}` });
      }
    }
  }
  return found;
}

/** Runs the tests once more on each target, and returns those whose second run differs from their first. */
async function rerun(
  request: UpgradeRequest,
  differing: DifferingTest[],
  alone: boolean,
  sides: readonly Side[],
): Promise<Map<DifferingTest, [Side, Difference]>> {
  const unlike = new Map<DifferingTest, [Side, Difference]>();
  for (const side of sides) {
    const waiting = differing.filter((candidate) => !unlike.has(candidate));
    if (waiting.length === 0) break;
    const names = [...new Set(waiting.map(({ report }) => report.name))];
    const paths = [...new Set(waiting.map(({ files }) => files[side].path))];
    const again = await request.play(side, { paths, names: alone && !names.includes(WHOLE_FILE) ? names : undefined });
    for (const first of new Set(waiting.map(({ files }) => files[side]))) {
      const second = again.find((file) => keyOfFile(file) === keyOfFile(first));
      const [before, after] = [testsOf(first), testsOf(second)];
      for (const candidate of waiting.filter(({ files }) => files[side] === first)) {
        const [a, b] = [findTest(first, before, candidate.key), findTest(second, after, candidate.key)];
        const gone: Difference = { aspects: ['outcome'], from: { text: 'runs' }, to: { text: 'does not run' } };
        const difference = a && b && b.status !== 'skipped' ? selfDifference(a, b, alone) : gone;
        if (difference) unlike.set(candidate, [side, difference]);
      }
    }
  }
  return unlike;
}

function markUnstable({ report }: DifferingTest, target: Target, { from, to }: Difference): void {
  Object.assign(report, {
    verdict: 'unstable',
    cause: 'the test differs from itself',
    evidence: `Two runs on React ${target.name} differ. One: ${from.text}. The other: ${to.text}.`,
    fix: 'Take real time, randomness and state that outlives a run out of the test; until then it cannot show a change. For Math.random, --seed 1 will do.',
    fingerprint: undefined,
  });
}

/** Plays the tests on both targets and compares them. */
export async function checkUpgrade(request: UpgradeRequest): Promise<Findings> {
  const played = { from: await request.play('from'), to: await request.play('to') };
  const { tests, notCompared, differing } = compareSuites(played, request.targets);
  const unrepeated = new Set<DifferingTest>();
  for (let round = 0; round < request.reruns; round++) {
    const trusted = differing.filter((candidate) => !unrepeated.has(candidate));
    for (const candidate of (await rerun(request, trusted, true, ORDERS[round % 2] as Side[])).keys())
      unrepeated.add(candidate);
  }
  // A rerun may differ only because the tests before it were left out. So a test is unstable only if it also differs in
  // one of two reruns of its whole file.
  for (const sides of ORDERS) {
    for (const [candidate, [side, difference]] of await rerun(request, [...unrepeated], false, sides)) {
      markUnstable(candidate, request.targets[side], difference);
      unrepeated.delete(candidate);
    }
  }
  return { tests, notCompared };
}
