import * as v from 'valibot';
import { HUNT_VERDICTS, HUNT_VERSION } from '../hunt-types';
import type { Format } from './json-file';
import { count, flag, optionalText, traceSchema } from './trace-schema';

const names = { name: v.string(), file: v.string(), line: v.optional(count), project: optionalText };

const schema = v.object({
  version: v.literal(HUNT_VERSION),
  kind: v.literal('hunt'),
  tests: v.array(
    v.object({
      ...names,
      ...{ verdict: v.picklist(HUNT_VERDICTS), runs: count, reason: optionalText, spent: flag, accepted: flag },
      ...{
        token: optionalText,
        headline: optionalText,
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
