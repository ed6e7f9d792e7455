import { join } from 'node:path';

/** A scenario's topic is the path of its file in here, without the suffix: `effects/timers`. */
export const CATALOGUE_DIRECTORY = join(__dirname, '..', '..', '..', 'scenarios');
export const SPEC_SUFFIX = '.spec.js';

/** The id of the failed test that stands for a file that does not load. */
export const LOAD_FAILURE = '(the file)';

/** Where the reporter leaves the results of a performance, in that one's directory. */
export const OUTCOME_FILE = 'outcome.json';

/** What the command asks of the playlist, as JSON in `INTERLEAVE_PLAYLIST`. */
export interface Playlist {
  topics: readonly string[];
  /** `act` plays the scenarios as ordinary Testing Library tests. */
  mode: 'play' | 'act';
  /** Ends by finding a race, and writes its report to this file. */
  raceFile?: string;
}

export interface ScenarioTitle {
  id: string;
  sentence: string;
  /** Why the scenario does not apply to the target. */
  needs?: string;
}

/** Reads `<id>: <sentence>`, which may end in ` [needs <reason>]`. */
export function parseTitle(title: string): ScenarioTitle {
  const [, rest = title, needs] = /^(.*) \[needs (.*)\]$/s.exec(title) ?? [];
  const [id = '', ...sentence] = rest.split(': ');
  return { id, sentence: sentence.join(': '), needs };
}
