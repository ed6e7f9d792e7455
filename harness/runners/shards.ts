import { availableParallelism } from 'node:os';
import type { ShardFailure } from '../report/test-summary';
import { endOfOutput } from './end-of-output';
import {
  type FileOutcome,
  keyOfFile,
  type Runner,
  type RunnerResult,
  type RunRequest,
  type TestOutcome,
} from './runner';

/** Tells a launcher which shard of `runShards` it is. Only the shard that is shown may write reports, and none writes snapshots. */
export function readShard(): { isShown: boolean; workers: number } | undefined {
  const { INTERLEAVE_SPLIT, INTERLEAVE_SHARD = '' } = process.env;
  if (!INTERLEAVE_SPLIT) return undefined;
  const [index, count = 1] = INTERLEAVE_SHARD.split('/').map(Number);
  return { isShown: index === 1, workers: Math.ceil(availableParallelism() / count) };
}

const nameOf = ({ groups, title }: TestOutcome): string => [...groups, title].join(' › ');

/** Adds what `shard` saw of a file to what is known of it, and returns the failures that were not known yet. */
function mergeFile(known: FileOutcome, { path, error, tests }: FileOutcome, shard: number): ShardFailure[] {
  const news: ShardFailure[] = error && !known.error ? [{ shard, file: path, message: error }] : [];
  known.error ||= error;
  const namesakes = new Map<string, TestOutcome[]>();
  for (const test of known.tests) namesakes.set(nameOf(test), [...(namesakes.get(nameOf(test)) ?? []), test]);
  for (const test of tests) {
    const earlier = namesakes.get(nameOf(test))?.shift();
    if (earlier?.status === 'failed' || (earlier && test.status === 'skipped')) continue;
    if (earlier) Object.assign(earlier, test);
    else known.tests.push(test);
    if (test.status === 'failed')
      news.push({ shard, file: path, name: nameOf(test), message: test.failures.join('\n\n') });
  }
  return news;
}

/** Runs the tests `count` times at once, each time with another shard of every search. A test fails if any shard fails it. */
export async function runShards(
  runner: Runner,
  request: RunRequest,
  count: number,
): Promise<{ result: RunnerResult; unseen: ShardFailure[] }> {
  const running = Array.from({ length: count }, (_, index) =>
    runner.run({
      ...request,
      quiet: request.quiet || index > 0,
      env: { ...request.env, INTERLEAVE_SHARD: `${index + 1}/${count}`, INTERLEAVE_SPLIT: '1' },
    }),
  );
  // Each has to clean up, even if one is interrupted first.
  await Promise.allSettled(running);
  const [result, ...others] = (await Promise.all(running)) as [RunnerResult, ...RunnerResult[]];
  const files = new Map(result.files.map((file) => [keyOfFile(file), file]));
  const unseen = others.flatMap((other, index): ShardFailure[] => {
    const shard = index + 2;
    const news = other.files.flatMap((file) => {
      const known = files.get(keyOfFile(file)) ?? { ...file, error: undefined, tests: [] };
      files.set(keyOfFile(file), known);
      return mergeFile(known, file, shard);
    });
    const breaksDown =
      other.exitCode !== 0 && (other.complete ? result.exitCode === 0 && news.length === 0 : result.complete);
    result.complete &&= other.complete;
    if (result.exitCode === 0) result.exitCode = other.exitCode;
    result.problems = [...new Set([...result.problems, ...other.problems])];
    const message = endOfOutput(other.output) || `${runner.name} ended with no message.`;
    return breaksDown ? [...news, { shard, message }] : news;
  });
  return { result: { ...result, files: [...files.values()] }, unseen };
}
