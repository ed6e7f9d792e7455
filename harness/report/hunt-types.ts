import type { Trace } from '../trace/types';
import type { Diagnosis } from './diagnosis/types';

/** Raised whenever a stored report would no longer read the same. */
export const HUNT_VERSION = 1;

/** In the order in which a summary tells of them. */
export const HUNT_VERDICTS = ['race', 'flaky', 'suspect', 'failing', 'unsuited', 'steady'] as const;
export type HuntVerdict = (typeof HUNT_VERDICTS)[number];

/** What a search made of one test. */
export interface HuntOutcome {
  verdict: HuntVerdict;
  /** How often it was played on the loop. */
  runs: number;
  /** Why it is `failing` or `unsuited`, or what limits a `steady`. */
  reason?: string;
  /** The budget ended the search. */
  spent?: boolean;
  /** The rest is for `race`, `flaky` and `suspect`. */
  token?: string;
  headline?: string;
  message?: string;
  /** The line of the test's file that fails. */
  failsAt?: number;
  /** What would mend a flaky test. */
  advice?: string;
  /** For a `race` or a `suspect`: its kind, and the lines of the app that take part. */
  diagnosis?: Diagnosis;
  trace?: Trace;
  /** The same test in an order in which it passes. */
  passing?: Trace;
  /** The moves that race, as indexes into `trace.moves`. */
  marked?: number[];
  /** What else the test has found, at lines that no earlier test of its file reached. */
  others?: OtherFinding[];
}

export type OtherFinding = Pick<HuntOutcome, 'verdict' | 'token' | 'headline' | 'diagnosis'>;

export interface HuntedTestName {
  name: string;
  file: string;
  line?: number;
  project?: string;
}

export interface HuntedTest extends HuntedTestName, HuntOutcome {
  /** The command that replays a finding, and the path of its page. */
  replay?: string;
  page?: string;
  /** The file of accepted findings covers it, so it does not fail the command. */
  accepted?: boolean;
}

export interface HuntReport {
  version: typeof HUNT_VERSION;
  kind: 'hunt';
  tests: HuntedTest[];
  /** The hunt was stopped, and these tests have no verdict. */
  interrupted?: boolean;
  /** It was `--seconds` that stopped it. */
  outOfTime?: boolean;
  notTried: HuntedTestName[];
  seconds: { plain: number; whole: number };
}
