import type { Feature } from '../../../react/features';

export interface FeatureEvidence {
  feature: Feature;
  /** The sentence for the report. */
  says: string;
  /**
   * What the first difference may be: the `page` of the commit that used the feature, an `update` of that component's
   * own state straight after it, or a `log` or an `effect` around it. By default it may be anything near.
   */
  showsIn?: ('page' | 'update' | 'log' | 'effect')[];
  /**
   * For a feature that many correct tests use, which is tried after the other rules. If the runs have the same visible
   * events, it explains only a failed comparison of numbers, lists or calls, and only if the code that fails matches this.
   */
  isCommon?: RegExp;
}

/** A change in React, with the signs that a test has met it. Any one of the signs names the cause. */
export interface Change {
  cause: string;
  fix: string;
  /** The major versions that brought the change. */
  majors: number[];
  /** It is in the message of the test's failure. */
  failure?: RegExp;
  /** The first pages that differ, or the two values of the failed assertion, are equal once this is deleted from both. */
  markup?: RegExp;
  /** It is in an error or a warning that React gives, on one target or in other words, where the runs first differ. */
  message?: RegExp;
  /** It is in a warning, and the runs differ in nothing else. */
  warning?: RegExp;
  /** The test uses a feature where the runs first differ. */
  use?: FeatureEvidence;
  /** It is in the code that failed. This is the weakest sign, and is tried last. */
  code?: RegExp;
}

/** Compilers spell a call as `a.name(…)` or as `(0, a.name)(…)`, and Node refuses an import that is not there. */
export const missing = (names: string): RegExp =>
  new RegExp(`\\b(${names})\\)? is not a function|(export named|Named export) '(${names})'`);
