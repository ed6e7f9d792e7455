export const DIAGNOSIS_KINDS = [
  'after leaving',
  'stale reply',
  'double submit',
  'lost update',
  'crash',
  'stuck',
  'tearing',
  'unknown',
] as const;
export type DiagnosisKind = (typeof DIAGNOSIS_KINDS)[number];

/** What a line of the app did in a race. */
export const SITE_ROLES = ['write', 'request', 'timer', 'earlier write', 'busy flag', 'throw'] as const;

/** A place in the app's own source. Lines and columns count from 1. */
export interface Site {
  /** From the working directory, with forward slashes. */
  file: string;
  line: number;
  column: number;
  role: (typeof SITE_ROLES)[number];
}

export interface Diagnosis {
  kind: DiagnosisKind;
  /** The first is the line to change. The list is empty if no line of the app was on any stack. */
  sites: Site[];
  /** The usual remedy. */
  advice: string;
  /** What happened, in a sentence. */
  summary?: string;
  /** The source around the first site, if that file could be read. */
  codeFrame?: string;
}

/** Something that one run did, and that a correct app does not do. `findWitness` decides whether it counts. */
export interface Witness extends Omit<Diagnosis, 'advice'> {
  /** The ids of the requests that take part, with the guilty one first. */
  requests: string[];
  /** The moves that take part, as indexes into the trace's moves. */
  moves: number[];
  /** It is a stale reply that wrote the reply's own data. That is wrong however the run ends. */
  isCertain?: boolean;
  /** The write left the value as it was. It can do harm only if it has a `state`. */
  isEqual?: boolean;
  /** The write replaced what a later request with the same arguments had brought. */
  sameRequest?: boolean;
  /** It does harm only if the run ends with another value than the patient user's under this key of `Evidence.endValues`. */
  state?: string;
  /** It does harm only if one of these keys of `Evidence.counts` has another count than in the patient user's run. */
  counted?: string[];
  /** For a double submit: the two replies were the same, so it does harm only if an assertion fails. */
  sameReply?: boolean;
}

/** What following the writes of one run has shown, as plain JSON. */
export interface Evidence {
  /** In the order of `DIAGNOSIS_KINDS`. Within a kind, the likeliest cause of a failure comes first. */
  witnesses: Witness[];
  /** A digest of the last value of each piece of state that was written. */
  endValues: Record<string, string>;
  /** How often each line of text, spinner and disabled control is on the last page, and each request and error occurred. */
  counts: Record<string, number>;
}

/** How a run ended beside the patient user's: with the same page, with another page, or with a failed assertion. */
export type RunOutcome = 'same' | 'differs' | 'fails';
