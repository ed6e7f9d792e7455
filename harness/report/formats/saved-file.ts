import * as v from 'valibot';
import type { Trace } from '../../trace/types';
import type { HuntReport } from '../hunt-types';
import type { PlaywrightTest } from '../playwright/file';
import { ASPECTS, REPORT_VERSION, SCHEDULINGS, type UpgradeReport, VERDICTS } from '../upgrade-types';
import { FINDING_FORMAT, playwrightSchema } from './finding-file';
import { HUNT_FORMAT } from './hunt-file';
import { type Format, MEGABYTE, parseJson, readAs, readBytes } from './json-file';
import { ROAM_FORMAT, type RoamReport } from './roam-file';
import { count, flag, optionalText, TRACE_FORMAT, traceSchema } from './trace-schema';

const MAX_BYTES = 256 * MEGABYTE;

const text = v.string();
const name = { name: text, file: text, project: optionalText };
const target = v.object({ label: text, version: text, title: text });
const excerpt = v.object({ text, move: v.optional(count), commit: v.optional(count) });

const reportSchema = v.object({
  version: v.literal(REPORT_VERSION),
  from: target,
  to: target,
  scheduling: v.optional(v.picklist(SCHEDULINGS)),
  tests: v.array(
    v.object({
      ...name,
      line: v.optional(count),
      verdict: v.picklist(VERDICTS),
      renders: v.object({ from: count, to: count }),
      partial: flag,
      cause: optionalText,
      evidence: optionalText,
      fix: optionalText,
      component: optionalText,
      difference: v.optional(v.object({ aspects: v.array(v.picklist(ASPECTS)), from: excerpt, to: excerpt })),
      failure: v.optional(v.object({ from: optionalText, to: optionalText })),
      fingerprint: optionalText,
      accepted: flag,
      traces: v.optional(v.object({ from: v.optional(traceSchema), to: v.optional(traceSchema) })),
    }),
  ),
  notCompared: v.array(v.object({ ...name, reason: text })),
});

const REPORT_FORMAT: Format<typeof reportSchema> = {
  noun: 'an upgrade report',
  version: REPORT_VERSION,
  schema: reportSchema,
  remedy: 'Write one with `interleave upgrade --json FILE`.',
};

/** For a race, `message` is its headline. */
export type Saved =
  | { report: UpgradeReport }
  | { hunt: HuntReport }
  | { roam: RoamReport }
  | { finding: { headline: string; playwright: PlaywrightTest } }
  | { trace: Trace; marked: number[]; message?: string; details?: string; playwright?: PlaywrightTest };

/** A trace, the report of an upgrade, a hunt or a roam, or the result of `check` or its `failure`, which hold a trace. */
export function parseSavedFile(bytes: Uint8Array, path: string): Saved {
  const value = parseJson(bytes, path);
  if (Object(value).kind === 'hunt') return { hunt: readAs(HUNT_FORMAT, value, path) };
  if (Object(value).kind === 'finding') return { finding: readAs(FINDING_FORMAT, value, path) };
  if (Object(value).kind === 'roam' || 'findings' in Object(value))
    return { roam: readAs(ROAM_FORMAT, value, path) as RoamReport };
  if ('tests' in Object(value)) return { report: readAs(REPORT_FORMAT, value, path) };
  const {
    trace = value,
    marked,
    report,
    headline,
    details = report,
    playwright,
  }: Record<string, unknown> = Object(Object(value).failure ?? value);
  const textOf = (field: unknown): string | undefined => (typeof field === 'string' ? field : undefined);
  return {
    trace: readAs(TRACE_FORMAT, trace, path),
    marked: v.is(v.array(count), marked) ? marked : [],
    // If a failure was stored with only its report, the headline is the first line of that report.
    message: textOf(headline) ?? textOf(report)?.split('\n')[0],
    details: textOf(details),
    ...(v.is(playwrightSchema, playwright) && { playwright }),
  };
}

export function readSavedFile(path: string): Saved {
  return parseSavedFile(readBytes(path, MAX_BYTES, 'Record a shorter scenario, or fewer tests at a time.'), path);
}
