import { types } from 'node:util';
import type { FieldTexts } from '../../browser/controls/values';
import type { RoamResult } from '../../report/roam/types';
import type { ShardOption } from '../../search/shard';
import { LATEST_VERSION } from '../../search/versions';
import { EXPLORE_RULES } from '../explore/options';
import { searchVariables } from '../explore/variables';
import { RUN_RULES, type Rules, type RunOptions, readOptions } from '../options';

/** The whole name of a control, in any case, or a pattern that its name matches. */
export type ControlName = string | RegExp;

export interface RoamOptions extends RunOptions {
  /** Default: 400. Shards share it: give each the whole number. */
  maxRuns?: number;
  /** No further run is begun after this many seconds. Default: no limit. */
  maxSeconds?: number;
  /** Play one of `count` disjoint parts of the pairs. Each part does the whole crawl. */
  shard?: ShardOption;
  /** A token from a finding: play that finding only. */
  replay?: string;
  /** Texts for fields, by their label, placeholder or name. */
  values?: FieldTexts;
  /** Controls to leave alone. */
  avoid?: ControlName | readonly ControlName[];
  /** Whether each finding is written as a page. Default: true for `roam`, and false for `roam.check`. */
  savePages?: boolean;
  /** Called between runs, with the result so far. */
  onProgress?: (soFar: RoamResult) => void;
}

/** `version` is that of `search/versions.ts`. */
export type RoamSettings = Required<RoamOptions> & { version: number };

const isName = (value: unknown): boolean => typeof value === 'string' || types.isRegExp(value);

const ROAM_RULES: Rules<RoamOptions> = {
  ...RUN_RULES,
  maxRuns: { ...EXPLORE_RULES.maxRuns, fallback: 400 },
  maxSeconds: EXPLORE_RULES.maxSeconds,
  shard: EXPLORE_RULES.shard,
  replay: EXPLORE_RULES.replay,
  values: {
    fallback: {},
    expected: "an object of texts by label, such as { Email: 'ann@example.com' }",
    accepts: (value) =>
      Object.prototype.toString.call(value) === '[object Object]' &&
      Object.values(value as object).every((text) => typeof text === 'string'),
  },
  avoid: {
    fallback: [],
    expected: "a list of names and regular expressions, such as ['Log out', /delete/i]",
    accepts: (value) => [value].flat().every(isName),
  },
  savePages: { fallback: false, expected: 'true or false', accepts: (value) => typeof value === 'boolean' },
  onProgress: { fallback: () => {}, expected: 'a function', accepts: (value) => typeof value === 'function' },
};

export function roamSettings(given: RoamOptions | undefined): RoamSettings {
  const options = readOptions(ROAM_RULES, given);
  return { ...options, ...searchVariables(options, given), version: LATEST_VERSION };
}

export function isAvoided(name: string, avoid: RoamSettings['avoid']): boolean {
  return [avoid]
    .flat()
    .some((it) => (typeof it === 'string' ? it.trim().toLowerCase() === name.toLowerCase() : name.search(it) >= 0));
}
