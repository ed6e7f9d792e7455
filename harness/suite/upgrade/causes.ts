import { UNKNOWN_CAUSE } from '../../report/upgrade-types';
import type { Comparison } from './compare';
import { describeFirstDifference } from './difference';
import type { ChangedTest, TestOnTarget } from './evidence';
import { ABANDONED_RETRY, RULES_OF_19 } from './rules-of-19';
import { API_RULES } from './rules-of-apis';
import { LIKELY_CHANGES, STATED_CHANGES, USED_CHANGES, WARNED_CHANGES } from './rules-of-changes';
import { REGROUPED_UPDATES } from './rules-of-commits';
import { DOUBLE_LAYOUT_EFFECTS, EFFECT_RULES, HIDDEN_SIBLINGS, PASSIVE_TIMING } from './rules-of-effects';
import { EVENT_RULES, REORDERED_LISTENER } from './rules-of-events';
import { ATTRIBUTE_ORDER } from './rules-of-markup';
import { ERROR_RULES, FAILURE_RULES, REWORDED_WARNING, WARNING_RULES } from './rules-of-messages';
import { RENDER_RULES } from './rules-of-rendering';

/** The first rule that finds its evidence names the cause, so rules with more specific evidence come first. */
const RULES = [
  ...API_RULES,
  ABANDONED_RETRY,
  ...FAILURE_RULES,
  ...STATED_CHANGES,
  ATTRIBUTE_ORDER,
  ...EVENT_RULES,
  ...ERROR_RULES,
  ...EFFECT_RULES,
  DOUBLE_LAYOUT_EFFECTS,
  ...USED_CHANGES,
  ...RENDER_RULES,
  HIDDEN_SIBLINGS,
  PASSIVE_TIMING,
  ...RULES_OF_19,
  ...WARNED_CHANGES,
  ...WARNING_RULES,
  REWORDED_WARNING,
  REGROUPED_UPDATES,
  REORDERED_LISTENER,
  ...LIKELY_CHANGES,
];

export interface Explanation {
  cause: string;
  /** The cause that the first release would have named. Fingerprints in stored files are made from it. */
  firstCause: string;
  fix?: string;
  evidence?: string;
  component?: string;
}

const ageOf = ({ target }: TestOnTarget): number => target.major + (target.concurrent ? 0.5 : 0);

export function explainChange(from: TestOnTarget, to: TestOnTarget, comparison: Comparison | undefined): Explanation {
  const isUpgrade = ageOf(from) <= ageOf(to);
  const byAge = <T>(first: T, second: T): { older: T; newer: T } =>
    isUpgrade ? { older: first, newer: second } : { older: second, newer: first };
  const facts: ChangedTest = {
    ...byAge(from, to),
    traces: comparison && { ...comparison, ...byAge(comparison.from, comparison.to) },
  };
  const answers = RULES.flatMap((rule) => {
    const found = rule.find(facts);
    return found ? { ...rule, ...found } : [];
  });
  const firstCause = answers.find(({ isNewer }) => !isNewer)?.cause ?? UNKNOWN_CAUSE;
  const {
    cause = UNKNOWN_CAUSE,
    fix,
    evidence = comparison && describeFirstDifference(comparison),
    component,
  } = answers[0] ?? {};
  return { cause, firstCause, fix, evidence, component };
}
