import * as v from 'valibot';
import { DIAGNOSIS_KINDS, SITE_ROLES } from '../diagnosis/types';
import { HUNT_VERDICTS, HUNT_VERSION } from '../hunt-types';
import type { Format } from './json-file';
import { count, flag, optionalText, traceSchema } from './trace-schema';

const names = { name: v.string(), file: v.string(), line: v.optional(count), project: optionalText };

const diagnosis = v.object({
  kind: v.picklist(DIAGNOSIS_KINDS),
  sites: v.array(v.object({ file: v.string(), line: count, column: count, role: v.picklist(SITE_ROLES) })),
  advice: v.string(),
  summary: optionalText,
  codeFrame: optionalText,
});

const finding = {
  verdict: v.picklist(HUNT_VERDICTS),
  token: optionalText,
  headline: optionalText,
  diagnosis: v.optional(diagnosis),
};

const schema = v.object({
  version: v.literal(HUNT_VERSION),
  kind: v.literal('hunt'),
  tests: v.array(
    v.object({
      ...names,
      ...finding,
      ...{ others: v.optional(v.array(v.object(finding))), passing: v.optional(traceSchema) },
      ...{ runs: count, reason: optionalText, spent: flag, accepted: flag },
      ...{
        message: optionalText,
        advice: optionalText,
        replay: optionalText,
        page: optionalText,
      },
      ...{ failsAt: v.optional(count), trace: v.optional(traceSchema), marked: v.optional(v.array(count)) },
    }),
  ),
  interrupted: flag,
  outOfTime: flag,
  notTried: v.array(v.object(names)),
  seconds: v.object({ plain: v.number(), whole: v.number() }),
});

export const HUNT_FORMAT: Format<typeof schema> = {
  noun: "a hunt's report",
  version: HUNT_VERSION,
  schema,
  remedy: 'Write one with `interleave hunt --json FILE`.',
};
