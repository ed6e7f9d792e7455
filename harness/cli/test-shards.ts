import { relative } from 'node:path';
import { describeTerminal } from '../report/terminal';
import { formatShardFailures } from '../report/test-summary';
import type { Runner } from '../runners/runner';
import { runShards } from '../runners/shards';
import { InterleaveError } from '../trace/interleave-error';

/** Each shard is a process with a jsdom of its own. */
export const MAX_SHARD_PROCESSES = 64;

/**
 * Wraps a runner so that every search is split over `count` processes. It shows the first shard's output, and then the
 * failures that only other shards had.
 */
export function sharded(runner: Runner, count: number, args: readonly string[]): Runner {
  if (count === 1) return runner;
  const unfit = args.find((arg) => Object.values(runner.flags).some((flag) => flag.test(arg)));
  if (unfit) throw new InterleaveError(`--shards runs the tests in several processes at once, so leave out ${unfit}.`);
  if (process.env.INTERLEAVE_SHARD?.trim()) {
    throw new InterleaveError('--shards and INTERLEAVE_SHARD both split the searches. Use one of them.');
  }
  return {
    ...runner,
    async run(request) {
      process.stderr.write(
        `Running ${count} shards. This is the output of the first; what else fails comes after it.\n`,
      );
      const { result, unseen } = await runShards(runner, request, count);
      const failures = unseen.map((each) => ({ ...each, file: each.file && relative(process.cwd(), each.file) }));
      process.stderr.write(formatShardFailures(failures, count, describeTerminal(process.stderr, process.env)));
      return result;
    },
  };
}
