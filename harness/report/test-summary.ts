import { stripVTControlCharacters } from 'node:util';
import { printable } from './printable';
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

/** A failure in a shard whose output was not shown. It has no file if the runner itself broke down. */
export interface ShardFailure {
  shard: number;
  file?: string;
  name?: string;
  message: string;
}

export function formatShardFailures(failures: readonly ShardFailure[], count: number, { colors }: Terminal): string {
  return failures
    .map(({ shard, file, name, message }) => {
      const title = [`FAIL in shard ${shard} of ${count}`, file, name].filter(Boolean).join(' › ');
      const lines = stripVTControlCharacters(message)
        .split(/\r?\n/)
        .filter((line) => !/^\s+at .*(node_modules|node:|<anonymous>\))/.test(line));
      const body = lines.map((line) => `  ${printable(line)}`.trimEnd()).join('\n');
      return `\n${colors.red(printable(title))}\n\n${body}\n`;
    })
    .join('');
}
