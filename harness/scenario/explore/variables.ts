import { isShard, MAX_SHARDS } from '../../search/shard';
import { LATEST_VERSION } from '../../search/versions';
import { InterleaveError } from '../../trace/interleave-error';
import { isCount, readOptions } from '../options';
import { EXPLORE_RULES, type ExploreOptions, type SearchSettings } from './options';

function variable<T>(name: string, expected: string, parse: (text: string) => T | false): T | undefined {
  const text = process.env[name]?.trim();
  if (!text) return undefined;
  const value = parse(text);
  if (value !== false) return value;
  throw new InterleaveError(`${name} must be ${expected}, but is ${JSON.stringify(text.slice(0, 60))}.`);
}

function wholeNumber(text: string): number {
  return /^-?\d+(?:[_,]\d{3})*$/.test(text) ? Number(text.replace(/[_,]/g, '')) : Number.NaN;
}

type Budget = Required<Pick<ExploreOptions, 'maxRuns' | 'seed' | 'shard' | 'replay'>>;

/**
 * The options that environment variables can set, with those applied. `INTERLEAVE_MAX_RUNS` can only raise the budget.
 * The other variables count only where the test does not give that option.
 */
export function searchVariables(options: Budget, given: Partial<Budget> | undefined): Budget {
  const maxRuns = variable('INTERLEAVE_MAX_RUNS', 'a whole number above 0', (text) => {
    return isCount(wholeNumber(text)) && wholeNumber(text);
  });
  const seed = variable('INTERLEAVE_SEED', 'a whole number of at most 15 digits', (text) => {
    return Number.isSafeInteger(wholeNumber(text)) && wholeNumber(text);
  });
  const shard = variable('INTERLEAVE_SHARD', `a part and a count up to ${MAX_SHARDS}, such as 2/4`, (text) => {
    const [, index, count] = /^(\d+) ?\/ ?(\d+)$/.exec(text)?.map(Number) ?? [];
    const parsed = { index, count };
    return isShard(parsed) && parsed;
  });
  return {
    maxRuns: Math.max(options.maxRuns, maxRuns ?? 0),
    seed: given?.seed ?? seed ?? options.seed,
    shard: given?.shard ?? shard ?? options.shard,
    replay: options.replay || (process.env.INTERLEAVE_REPLAY ?? ''),
  };
}

export function searchOptions(given: ExploreOptions | undefined): SearchSettings {
  const options = readOptions(EXPLORE_RULES, given);
  const budget = searchVariables(options, given);
  // Under `interleave test --shards`, the processes share one search, and so its budget.
  const sharers = process.env.INTERLEAVE_SPLIT && !given?.shard ? budget.shard.count : 1;
  return {
    ...options,
    ...budget,
    version: LATEST_VERSION,
    slowTimers: given?.maxPauseMs === undefined,
    maxRuns: Math.ceil(budget.maxRuns / sharers),
  };
}
