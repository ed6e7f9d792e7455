import type { Trace } from '../trace/types';

/** Raised whenever a stored report would no longer read the same. */
export const REPORT_VERSION = 1;

/** In the order in which they are shown. */
export const VERDICTS = ['broken', 'changed', 'unstable', 'failing', 'fixed', 'same'] as const;
export type Verdict = (typeof VERDICTS)[number];

export const ASPECTS = [
  'pages',
  'effects',
  'logs',
  'requests',
  'errors',
  'order',
  'timing',
  'renders',
  'warnings',
  'listeners',
  'race',
  'outcome',
] as const;
export type Aspect = (typeof ASPECTS)[number];

export const UNKNOWN_CAUSE = 'cause unknown';
/** The start of the reason for a test that is not compared because it cannot run on the simulated event loop. */
export const NOT_PLAYED = 'it cannot be played on the loop';

/** `act`: the tests run as they always do. `browser`: they are played on the loop. */
export const SCHEDULINGS = ['act', 'browser'] as const;
export type Scheduling = (typeof SCHEDULINGS)[number];

export interface Excerpt {
  text: string;
  /** Index into the moves of that side's trace. */
  move?: number;
  /** Index into its commits, if the difference is a page. */
  commit?: number;
}

export interface Difference {
  /** Every way in which the two sides differ. */
  aspects: Aspect[];
  from: Excerpt;
  to: Excerpt;
}

export interface TestName {
  /** Its title, after those of its `describe` blocks. */
  name: string;
  /** From the working directory, with forward slashes. */
  file: string;
  /** The name of its project in the runner's configuration. */
  project?: string;
}

export interface TestReport extends TestName {
  line?: number;
  verdict: Verdict;
  /** How many renders were recorded. With none, `same` means only that the test passes on both. */
  renders: { from: number; to: number };
  /** The record reached its bound, and only its start was compared. */
  partial?: boolean;
  cause?: string;
  evidence?: string;
  fix?: string;
  component?: string;
  difference?: Difference;
  failure?: { from?: string; to?: string };
  /** Stays the same for as long as the change does. */
  fingerprint?: string;
  accepted?: boolean;
  traces?: { from?: Trace; to?: Trace };
}

export interface ReportTarget {
  /** As the user named it. */
  label: string;
  version: string;
  /** Such as `React 18.3.1 (legacy root)`. */
  title: string;
}

export interface UpgradeReport {
  version: typeof REPORT_VERSION;
  from: ReportTarget;
  to: ReportTarget;
  /** Absent from the reports of the first release. */
  scheduling?: Scheduling;
  tests: TestReport[];
  /** Tests that ran on one target only, or could not be played on the loop. */
  notCompared: (TestName & { reason: string })[];
}
