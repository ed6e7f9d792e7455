import type { Trace } from '../../trace/types';

/** The id of the failed test that stands for a file that does not load. */
export const LOAD_FAILURE = '(the file)';

/** What the command asks of the catalogue's test file, as JSON in `INTERLEAVE_CATALOGUE`. */
export interface CataloguePlan {
  /** The path of each scenario file, by its topic. */
  files: Record<string, string>;
  /** `act` plays the scenarios as ordinary Testing Library tests. */
  mode: 'play' | 'act';
  /** The path of a module whose race is searched for after the scenarios. */
  race?: string;
  /** The topic of the channel on which the test file sends its `CatalogueMessage`s. */
  topic: string;
}

export interface TraceRecord {
  test: string;
  trace: Trace;
}

/** The trace of a scenario, or the report of the race that was searched for. */
export type CatalogueMessage = TraceRecord | string;
