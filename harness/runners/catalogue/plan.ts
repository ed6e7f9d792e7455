import type { Trace } from '../../trace/types';

/** The id of the failed test that stands for a file that does not load. */
export const LOAD_FAILURE = '(the file)';
export const TRACES_FILE = 'traces.jsonl';
export const RACE_FILE = 'race.txt';

/** What the command asks of the catalogue's test file, as JSON in `INTERLEAVE_CATALOGUE`. */
export interface CataloguePlan {
  /** The path of each scenario file, by its topic. */
  files: Record<string, string>;
  /** `act` plays the scenarios as ordinary Testing Library tests. */
  mode: 'play' | 'act';
  /** Ends by finding the race in this module. */
  race?: string;
  /** Where it leaves its traces, and the report of that race. */
  directory: string;
}

export interface TraceRecord {
  test: string;
  trace: Trace;
}
