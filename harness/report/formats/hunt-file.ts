import * as v from 'valibot';
import { HUNT_VERDICTS, HUNT_VERSION } from '../hunt-types';
import type { Format } from './json-file';
import { count, traceSchema } from './trace-schema';

const note = v.optional(v.string());
const flag = v.optional(v.boolean());
const names = { name: v.string(), file: v.string(), line: v.optional(count), project: note };

const schema = v.object({
  version: v.literal(HUNT_VERSION),
  kind: v.literal('hunt'),
  tests: v.array(
    v.object({
      ...names,
      ...{ verdict: v.picklist(HUNT_VERDICTS), runs: count, reason: note, spent: flag },
      ...{ token: note, headline: note, message: note, advice: note, replay: note, page: note },
      ...{ failsAt: v.optional(count), trace: v.optional(traceSchema), marked: v.optional(v.array(count)) },
    }),
  ),
  interrupted: flag,
  notTried: v.array(v.object(names)),
  seconds: v.object({ plain: v.number(), whole: v.number() }),
});

export const HUNT_FORMAT: Format<typeof schema> = {
  noun: "a hunt's report",
  version: HUNT_VERSION,
  schema,
  remedy: 'Write one with `interleave hunt --json FILE`.',
};
