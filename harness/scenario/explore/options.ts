import { VARIATIONS, type Variation } from '../../search/chooser';
import { isShard, MAX_SHARDS, type ShardOption } from '../../search/shard';
import type { Token } from '../../search/token';
import { isCount, isDuration, isListOf, RUN_RULES, type Rules, type RunOptions } from '../options';

export interface ExploreOptions extends RunOptions {
  /** Which moves may come earlier or later. Default: `['replies', 'timers', 'react', 'slices']`. */
  vary?: readonly Variation[];
  /** Default: 200. */
  maxRuns?: number;
  /** No further schedule is begun after this many seconds of real time. Default: no limit. */
  maxSeconds?: number;
  /** How long the user may hesitate before an input. Without it the patient user waits 2000 ms, and others up to a minute for a timer. */
  maxPauseMs?: number;
  /** A token from a report: run that schedule only. */
  replay?: string;
  /** Run one of `count` disjoint parts of the search. */
  shard?: ShardOption;
}

export const EXPLORE_RULES: Rules<ExploreOptions> = {
  ...RUN_RULES,
  vary: {
    fallback: ['replies', 'timers', 'react', 'slices'],
    expected: `a list from ${VARIATIONS.map((kind) => `'${kind}'`).join(', ')}`,
    accepts: isListOf(VARIATIONS),
  },
  maxRuns: { fallback: 200, expected: 'a whole number above 0', accepts: isCount },
  maxSeconds: {
    fallback: Number.POSITIVE_INFINITY,
    expected: 'a number above 0',
    accepts: (value) => typeof value === 'number' && value > 0,
  },
  maxPauseMs: { fallback: 2000, expected: 'a whole number, 0 or more', accepts: isDuration },
  shard: {
    fallback: { index: 1, count: 1 },
    expected: `{ index, count }, with an index from 1 to count and a count up to ${MAX_SHARDS}`,
    accepts: isShard,
  },
  replay: {
    fallback: '',
    expected: 'a token from a report',
    accepts: (value) => typeof value === 'string' && value !== '',
  },
};

/** The options of one search, with what a token adds to them. */
export type SearchSettings = Required<ExploreOptions> & Pick<Token, 'slowTimers' | 'version' | 'warm'>;
