import type { Scheduling, Verdict } from '../report/upgrade-types';
import type { RunnerName } from '../runners/find-runner';
import { parseTargetList } from '../runners/targets/names';
import { InterleaveError } from '../trace/interleave-error';
import type { ReportOptions } from './output-files';

export interface UpgradeOptions extends ReportOptions {
  runner?: RunnerName;
  from?: string;
  to?: string;
  failOn: Verdict[];
  accepted?: string;
  accept?: boolean;
  reruns: number;
  scheduling?: Scheduling;
  seed?: number;
}

function ownReact(): string {
  try {
    return require(require.resolve('react/package.json', { paths: [process.cwd()] })).version;
  } catch {
    throw new InterleaveError(`React is not installed in ${process.cwd()}, so say where to start, as in --from 17.`);
  }
}

/** The two targets' names. One option alone may give both, as in `--from "17, 18"`. */
export function targetNames({ from, to }: UpgradeOptions): [string, string] {
  const [first, second, third] = [from, to].flatMap((list) =>
    list === undefined ? [] : parseTargetList(list).map(({ label }) => label),
  );
  if (first && second && !third) return [first, second];
  if (first && from === undefined && !third) return [ownReact(), first];
  throw new InterleaveError(
    third
      ? 'An upgrade compares two targets, as in --from 17 --to 18. Run it once for each step.'
      : 'Name the target to upgrade to, as in --from 17 --to 18.',
  );
}
