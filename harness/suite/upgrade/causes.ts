import { UNKNOWN_CAUSE } from '../../report/upgrade-types';
import type { Comparison } from './compare';
import type { Case, Witness } from './evidence';
import { API_RULES } from './rules-of-apis';
import { EFFECT_RULES, PASSIVE_TIMING } from './rules-of-effects';
import { EVENT_RULES } from './rules-of-events';
import { ERROR_RULES, FAILURE_RULES, WARNING_RULES } from './rules-of-messages';
import { RENDER_RULES } from './rules-of-rendering';

/** The first that answers wins, so the more telling evidence comes first. */
const RULES = [
  ...API_RULES,
  ...FAILURE_RULES,
  ...EVENT_RULES,
  ...ERROR_RULES,
  ...EFFECT_RULES,
  ...RENDER_RULES,
  PASSIVE_TIMING,
  ...WARNING_RULES,
];

export interface Explanation {
  cause: string;
  fix?: string;
  evidence?: string;
  component?: string;
}

const ageOf = ({ target }: Witness): number => target.major + (target.concurrent ? 0.5 : 0);

export function explain(from: Witness, to: Witness, comparison: Comparison | undefined): Explanation {
  const isUpgrade = ageOf(from) <= ageOf(to);
  const byAge = <T>(first: T, second: T): { older: T; newer: T } =>
    isUpgrade ? { older: first, newer: second } : { older: second, newer: first };
  const facts: Case = {
    ...byAge(from, to),
    traces: comparison && { ...comparison, ...byAge(comparison.from, comparison.to) },
  };
  for (const { cause, fix, find } of RULES) {
    const finding = find(facts);
    if (finding) return { cause, fix, ...finding };
  }
  return { cause: UNKNOWN_CAUSE };
}
