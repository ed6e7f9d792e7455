// React counts the ids of `useId` on through a whole test file, and snapshots hold those ids. The further runs of a
// search use up ids that the plain run never did, so they are subtracted: each run of a test gets the ids of its first.
import type { ReactModules } from '../../react/modules';
import type { ExistingTest } from './types';

/** For each copy of React, how many of its ids have gone to runs other than a test's first. */
const surplus = new WeakMap<object, number>();
/** The number of the first id of each test that has run, if it used one. A test is known by its list of steps. */
const firstIds = new WeakMap<ExistingTest['steps'], number | undefined>();

/** Call it once for each run. */
export function numberIdsAsPlainRun({ React }: ReactModules, { steps }: ExistingTest): ReactModules['firstId'] {
  const isRepeat = firstIds.has(steps);
  if (!isRepeat) firstIds.set(steps, undefined);
  return (count) => {
    const extra = surplus.get(React) ?? 0;
    if (isRepeat) surplus.set(React, extra + 1);
    const first = firstIds.get(steps) ?? count - extra;
    firstIds.set(steps, first);
    return first;
  };
}
