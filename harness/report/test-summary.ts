import { pad, type Terminal, widest } from './terminal';

export interface Counts {
  passed: number;
  failed: number;
  skipped: number;
}

/** How the runner ended on one target. */
export interface TargetSummary {
  target: string;
  /** `ERROR` is a fault in the set-up, where `FAIL` is one in the tests. */
  verdict: 'PASS' | 'FAIL' | 'ERROR';
  counts?: Counts;
  notes: string[];
}

function formatCounts({ passed, failed, skipped }: Counts): string {
  return `${passed} passed, ${failed} failed${skipped > 0 ? `, ${skipped} skipped` : ''}`;
}

/** One line for each target. */
export function formatTestSummary(summaries: readonly TargetSummary[], { colors }: Terminal): string {
  const targetWidth = widest(summaries.map(({ target }) => target));
  const verdictWidth = widest(summaries.map(({ verdict }) => verdict));
  return summaries
    .map(({ target, verdict, counts, notes }) => {
      const color = verdict === 'PASS' ? colors.green : colors.red;
      const facts = [...(counts ? [formatCounts(counts)] : []), ...notes].join('. ');
      return `${color(pad(verdict, verdictWidth))}  ${pad(target, targetWidth)}  ${facts}`.trimEnd();
    })
    .join('\n');
}
