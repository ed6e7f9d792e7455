import type { Diagnosis } from '../diagnosis/types';
import type { PlaywrightTest } from '../playwright/file';
import type { ScriptStep } from '../script';

/** One cause for which a hasty user's run ends otherwise than a patient user's. */
export interface RoamFinding {
  /** A `race` has a witness. A `suspect` is a difference with none, which a correct app can have too. */
  verdict: 'race' | 'suspect';
  headline: string;
  diagnosis: Diagnosis;
  /** For the option `replay`. */
  token: string;
  /** The steps and assertions that follow the scenario in a regression spec, as code. */
  script: string;
  report: string;
  /** What `interleave show --playwright` writes for it, or why it cannot. */
  playwright?: PlaywrightTest;
  /** What the user did, in words. */
  steps: string[];
  /** The steps of `script` without its assertions, as data. */
  actions: ScriptStep[];
  /** The lines of text that only the patient user's last page has, and those that only the hasty user's has. */
  patientOnly: string[];
  hastyOnly: string[];
  /** The same for all findings with one cause. */
  cause: string;
  /** Of several findings with one cause, the one with the lowest rank is kept. */
  rank: number;
  /** The path of its page, if one was written. */
  page?: string;
}

/** An error that the patient user meets too, and so no race. */
export interface PatientError {
  message: string;
  steps: string[];
}

export interface Reached {
  /** Addresses that differ only in an id or a query count as one. */
  addresses: number;
  /** The controls that were tried, and those that were found but not tried. */
  controls: number;
  controlsLeft: number;
  /** The endpoints to which a request was sent that changes something. */
  writes: number;
  pairsPlayed: number;
  pairsLeft: number;
}

export interface RoamResult {
  /** False if a finding is a `race`. */
  ok: boolean;
  /** The runs that count against `maxRuns`, which leaves out those that explain, shrink and confirm a difference. */
  runs: number;
  /** How many of `runs` were the crawl's, which every shard repeats. */
  crawlRuns: number;
  /** Races first, then by the number of steps. */
  findings: RoamFinding[];
  errors: PatientError[];
  reached: Reached;
  /**
   * Present if a HAR file served the app. `standIns` had no exact match in it and got the reply of a similar request, and
   * `inexact` counts them. `unmatched` got none. Each method and path is listed once.
   */
  recording?: { inexact: number; standIns: string[]; unmatched: string[] };
  /** Why the result proves less than it may seem to, each with its remedy. `notice` is these and what the budget left, as one text. */
  notices: string[];
  notice?: string;
}
