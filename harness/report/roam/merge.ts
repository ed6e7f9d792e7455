import { groupBy } from '../../trace/group-by';
import type { Reached, RoamFinding, RoamResult } from './types';

const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);
const largest = (values: number[]): number => Math.max(0, ...values);

const byImportance = (a: RoamFinding, b: RoamFinding): number =>
  a.verdict.localeCompare(b.verdict) || a.steps.length - b.steps.length || a.rank - b.rank;

export function joinRecordingUses(uses: RoamResult['recording'][]): RoamResult['recording'] {
  const all = (list: 'standIns' | 'unmatched'): string[] => [...new Set(uses.flatMap((use) => use?.[list] ?? []))];
  const standIns = all('standIns');
  return uses.some(Boolean) ? { inexact: standIns.length, standIns, unmatched: all('unmatched') } : undefined;
}

/** Completes a result with what follows from its parts: the best finding for each cause, `ok` and `notice`. */
export function completeResult(parts: Omit<RoamResult, 'ok' | 'notice'>): RoamResult {
  const ranked = parts.findings.toSorted((a, b) => a.rank - b.rank);
  const findings = [...groupBy(ranked, ({ cause }) => cause).values()].map(([best]) => best as RoamFinding);
  const errors = [...groupBy(parts.errors, ({ message }) => message).values()].flatMap((same) => same.slice(0, 1));
  const { controlsLeft, pairsLeft } = parts.reached;
  const left = `The budget ran out with ${controlsLeft} controls and ${pairsLeft} pairs not tried. To try more, raise maxRuns or maxSeconds.`;
  const notices = [...new Set(parts.notices)];
  const notice = [...notices, ...(controlsLeft + pairsLeft > 0 ? [left] : [])].join('\n');
  const ok = findings.every(({ verdict }) => verdict !== 'race');
  return { ...parts, ok, findings: findings.sort(byImportance), errors, notices, ...(notice && { notice }) };
}

/**
 * Joins the results of several roams. `shards` of one roam have all done the same crawl, and each has played its own
 * pairs. `apps`, such as the roams from several start addresses, have nothing in common.
 */
export function mergeRoamResults(parts: RoamResult[], of: 'shards' | 'apps' = 'shards'): RoamResult {
  const shared = of === 'shards' ? largest : sum;
  const each = (name: keyof Reached): number[] => parts.map(({ reached }) => reached[name]);
  const furthest = parts.toSorted((a, b) => b.crawlRuns - a.crawlRuns)[0];
  const crawlRuns = shared(parts.map((part) => part.crawlRuns));
  const recording = joinRecordingUses(parts.map((part) => part.recording));
  return completeResult({
    ...(recording && { recording }),
    runs: crawlRuns + sum(parts.map((part) => part.runs - part.crawlRuns)),
    crawlRuns,
    findings: parts.flatMap(({ findings }) => findings),
    errors: parts.flatMap(({ errors }) => errors),
    notices: parts.flatMap(({ notices }) => notices),
    reached: {
      addresses: shared(each('addresses')),
      controls: shared(each('controls')),
      controlsLeft: of === 'shards' ? (furthest?.reached.controlsLeft ?? 0) : sum(each('controlsLeft')),
      writes: shared(each('writes')),
      pairsPlayed: sum(each('pairsPlayed')),
      pairsLeft: of === 'shards' ? (furthest?.reached.pairsLeft ?? 0) : sum(each('pairsLeft')),
    },
  });
}
