import { groupBy } from '../../trace/group-by';
import type { CallRecord } from '../../trace/types';
import { changesTheServer } from './calls';
import type { PageLine } from './page-lines';
import type { PlayedPlan } from './plan-player';

/** A hasty user is done sooner, so times differ; and ids that are drawn at random depend on the order of the draws. */
const UNSTEADY = new RegExp(
  [
    /\d{4}-\d\d-\d\dT[\d:.]+Z?|\b17\d{8}(\d{3})?\b|\b\d{1,2}:\d\d(:\d\d(\.\d+)?)?(\s?[AP]M)?/,
    /(less than an?|half a|a few|an?|\d+) (second|minute)s?|\b\d+ ?(ms|s|sec|secs)\b|\bjust now\b/,
    /\b[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}\b|\b0\.\d{8,}/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gi',
);

export const steady = (text: string): string => text.replace(UNSTEADY, '…');

const keyOf = ({ kind, name = '', text }: PageLine): string => steady(`${kind} ${name} ${text}`);

/** A line without any word that holds a digit. */
const outlineOf = (line: PageLine): string => keyOf(line).replace(/\S*\d\S*/g, '…');

/** The items of `these` that `those` lacks, counting equal items. */
function without<T>(these: T[], those: T[], key: (item: T) => string): T[] {
  const counts = new Map<string, number>();
  for (const item of those) counts.set(key(item), (counts.get(key(item)) ?? 0) + 1);
  return these.filter((item) => (counts.set(key(item), (counts.get(key(item)) ?? 0) - 1).get(key(item)) as number) < 0);
}

export const lastingLines = (lines: PageLine[]): Set<string> =>
  new Set(lines.filter(({ isLive }) => !isLive).map(keyOf));

export function isSamePage(a: PageLine[] = [], b: PageLine[] = []): boolean {
  const lasting = (lines: PageLine[]): string =>
    lines
      .filter(({ isLive }) => !isLive)
      .map(keyOf)
      .join('\n');
  return lasting(a) === lasting(b);
}

/** How a hasty run ended beside a patient one. */
export interface EndDifference {
  /** The lines that only the patient user sees, and those that only the hasty user sees. */
  lost: PageLine[];
  gained: PageLine[];
  /** The same lines stand in another order. */
  isReordered: boolean;
  /** The writes that only the hasty user sent, and those that only the patient user sent. */
  extraWrites: CallRecord[];
  missingWrites: CallRecord[];
}

export const pageDiffers = ({ lost, gained, isReordered }: EndDifference): boolean =>
  lost.length + gained.length > 0 || isReordered;
export const anythingDiffers = (it: EndDifference): boolean =>
  pageDiffers(it) || it.extraWrites.length + it.missingWrites.length > 0;

const sentBy = ({ id, url, args }: CallRecord): string => steady(`${id.replace(/#\d+$/, '')} ${url} ${jsonOf(args)}`);

function jsonOf(value: unknown): string {
  try {
    return JSON.stringify(value) ?? '';
  } catch {
    // The arguments of a service can be anything, such as an event.
    return '';
  }
}

/** A write that is sent twice did nothing the second time if its method says so, or if it got the same reply both times. */
function writesOf({ calls }: PlayedPlan): CallRecord[] {
  const writes = calls.filter((call) => changesTheServer(call) && !call.isPeriodic);
  const effectOf = ({ method = '', status, reply }: CallRecord): string =>
    /^(PUT|PATCH|DELETE)$/.test(method) ? '' : `${status} ${steady(jsonOf(reply))}`;
  const byRequest = [...groupBy(writes, sentBy).values()];
  // A second attempt that the server refuses, as with 409, has no effect either.
  const accepted = byRequest.flatMap((same) => same.filter(({ status = 200 }, at) => at === 0 || status < 400));
  return [...new Map(accepted.map((call) => [`${sentBy(call)} ${effectOf(call)}`, call])).values()];
}

/** A toast comes and goes, so a line of a live region counts only if the other run never showed it. */
function unmatched(lines: PageLine[], other: PlayedPlan): PageLine[] {
  const wasShown = (line: PageLine): boolean =>
    line.kind !== 'text' || other.result.trace.commits.some(({ text }) => text.includes(line.text));
  return without(lines, other.page, keyOf).filter((line) => !(line.isLive && wasShown(line)));
}

/** `shifted` is the patient run once more, later and with other random numbers. What differs there is left out. */
export function differenceOf(hasty: PlayedPlan, patient: PlayedPlan, shifted?: PlayedPlan): EndDifference {
  const noise = new Set(shifted ? without(patient.page, shifted.page, keyOf).map(outlineOf) : []);
  const counts = (line: PageLine): boolean => !noise.has(outlineOf(line));
  const [lost, gained] = [unmatched(patient.page, hasty).filter(counts), unmatched(hasty.page, patient).filter(counts)];
  const [own, others] = [writesOf(hasty), writesOf(patient)];
  const hasNoisyBodies = shifted && without(others, writesOf(shifted), sentBy).length > 0;
  const sent = hasNoisyBodies ? ({ method, id }: CallRecord) => method ?? id.replace(/#\d+$/, '') : sentBy;
  return {
    lost,
    gained,
    isReordered:
      lost.length + gained.length === 0 &&
      !isSamePage(hasty.page.filter(counts), patient.page.filter(counts)) &&
      (!shifted || isSamePage(shifted.page.filter(counts), patient.page.filter(counts))),
    extraWrites: without(own, others, sent),
    missingWrites: without(others, own, sent),
  };
}
