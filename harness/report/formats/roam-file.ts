import * as v from 'valibot';
import type { RoamFinding, RoamResult } from '../roam/types';
import { playwrightSchema } from './finding-file';
import type { Format } from './json-file';
import { count, flag, optionalText } from './trace-schema';

export const ROAM_VERSION = 1;

export interface ReportedFinding extends RoamFinding {
  /** The address that the roam started from, if one was given. */
  start?: string;
  /** The command that plays this finding again. */
  replay?: string;
  /** It is in the file of accepted findings. */
  accepted?: boolean;
}

/** What `interleave roam --json` writes. A result of `roam.check` has no more than the fields of `RoamResult`. */
export interface RoamReport extends RoamResult {
  version: typeof ROAM_VERSION;
  kind: 'roam';
  entry?: string;
  findings: ReportedFinding[];
  interrupted?: boolean;
  seconds?: number;
}

const text = v.string();
const texts = v.array(text);

const step = v.looseObject({
  kind: text,
  target: v.optional(v.object({ by: optionalText, args: text, index: v.optional(count) })),
  text: optionalText,
  request: optionalText,
  ms: v.optional(v.number()),
  args: v.optional(texts),
});

const finding = v.looseObject({
  ...{ verdict: v.picklist(['race', 'suspect']), headline: text, token: text, script: text, report: text, cause: text },
  diagnosis: v.object({
    kind: text,
    sites: v.array(v.looseObject({ file: text, line: count, column: count, role: text })),
    advice: text,
  }),
  ...{ steps: texts, actions: v.array(step), patientOnly: texts, hastyOnly: texts, rank: v.number() },
  playwright: v.optional(playwrightSchema),
  ...{ page: optionalText, start: optionalText, replay: optionalText, accepted: flag },
});

const schema = v.looseObject({
  version: v.optional(v.literal(ROAM_VERSION), ROAM_VERSION),
  kind: v.optional(v.literal('roam'), 'roam'),
  ...{ entry: optionalText, ok: v.boolean(), runs: count, crawlRuns: count, interrupted: flag },
  findings: v.array(finding),
  errors: v.array(v.object({ message: text, steps: texts })),
  reached: v.looseObject({
    ...{ addresses: count, controls: count, controlsLeft: count },
    ...{ writes: count, pairsPlayed: count, pairsLeft: count },
  }),
  ...{ notices: texts, notice: optionalText, seconds: v.optional(v.number()) },
});

export const ROAM_FORMAT: Format<typeof schema> = {
  noun: "a roam's report",
  version: ROAM_VERSION,
  schema,
  remedy: 'Write one with `interleave roam ENTRY --json FILE`.',
};
