import type { Counts } from '../../report/test-summary';
import type { FileOutcome } from './outcome';

/** A file that fails outside its tests counts as one failure. */
export function countTests(files: readonly FileOutcome[]): Counts {
  const counts = { passed: 0, failed: 0, skipped: 0 };
  for (const { error, tests } of files) {
    if (error) counts.failed++;
    for (const { status } of tests) counts[status]++;
  }
  return counts;
}
