// Finds the writes of replies and timers that replace a newer value: stale replies and lost updates.
import { groupBy } from '../../trace/group-by';
import { type ChangedPart, contentOf, fieldsOf, leavesOf, overlaps } from './changes';
import { type Cause, lineageOf, type RunRecords, type StateRecord, type Write } from './records';

/** Of the earlier writes to a piece of state, only this many are searched for the one that a write replaces. */
const MAX_EARLIER_WRITES = 50;
const MAX_PARTS_OF_A_WRITE = 200;
const STATUS_WORD = /^(|idle|loading|pending|fetching|saving|busy|success|succeeded|done|ready|fulfilled|resolved)$/i;
/** A number above this is a time in milliseconds. */
const TIMES_FROM = 1e12;

export interface Overwrite {
  write: Write;
  part: ChangedPart;
  /** The write whose value it replaced. */
  earlier: Write;
  /** The reply or the timer that came too late. */
  late: Cause;
  kind: 'stale reply' | 'lost update';
  sameRequest: boolean;
  isCertain: boolean;
  /** What was written came with the reply. */
  isData: boolean;
}

/** The same for two requests that ask the same thing. */
export function requestKey({ name, call }: Cause): string {
  return call?.url
    ? `${call.method} ${call.url} ${contentOf(call.args)}`
    : `${name.replace(/#\d+$/, '')} ${contentOf(call?.args)}`;
}

/** The requests that each input, reply or timer made. */
type Askers = Map<Cause | undefined, Cause[]>;

/**
 * Whether the newer request only repeats the older. A write after `Promise.all([users(), teams()])` follows from whichever
 * came last, so requests that were made together are compared together.
 */
function asksAgain(older: Cause, newer: Cause, askers: Askers): boolean {
  if (requestKey(older) === requestKey(newer)) return true;
  const keysWith = ({ parent }: Cause): string[] => (askers.get(parent) ?? []).map(requestKey);
  const [before, again] = [new Set(keysWith(older)), keysWith(newer)];
  return older.parent !== newer.parent && again.includes(requestKey(older)) && again.every((key) => before.has(key));
}

/** A value that only tells how some work is going, such as `true`, `null`, `'loading'` or the time of the last update. */
export function isStatus(value: unknown): boolean {
  if (typeof value === 'string') return STATUS_WORD.test(value);
  if (typeof value === 'number') return value > TIMES_FROM;
  return typeof value !== 'object' || value === null || /Date|Promise/.test(Object.prototype.toString.call(value));
}

/** Whether a part holds something that the reply brought, as opposed to a constant such as `'Saved'`. */
function holdsReply({ path, before, after, isEqual }: ChangedPart, { call }: Cause): boolean {
  const brought = leavesOf(call?.reply);
  // A mock of `fetch` keeps its body behind a function, so any new list or object is taken to come from there.
  if (brought.some(([, leaf]) => typeof leaf === 'function' || String(Object(leaf)[Symbol.toStringTag]) === 'Response'))
    return !isStatus(after) && (typeof after === 'object' || !isEqual);
  const isBrought = ([own, leaf]: [string, unknown]): boolean =>
    brought.some(([key, given]) => {
      if (typeof leaf === 'boolean') return leaf === given && (key === '' || key === (own || path.at(-1)));
      if (Array.isArray(leaf)) return Array.isArray(given);
      if (isStatus(leaf) || isStatus(given)) return false;
      return leaf === given || (typeof leaf === 'string' && String(given).length > 2 && leaf.includes(String(given)));
    });
  // An item that the write takes out of a list is gone because the reply has a list without it.
  return after === undefined
    ? before !== undefined && path.length > 0 && hasList(call?.reply)
    : leavesOf(after).some(isBrought);
}

/** `setOn(reply.on)` writes no busy flag: two replies differ in one key, just as the two values that they led to do. */
function followsReplies({ before, after }: ChangedPart, cause: Cause, earlier: Cause): boolean {
  const [own, other] = [cause, earlier].map(({ call }) => fieldsOf(call?.reply));
  return (
    before !== after &&
    [...(own ?? [])].some(([key, value]) => value === after && other?.has(key) && other.get(key) === before)
  );
}

/** Many libraries make React render with `(count) => count + 1`, so such a write may stand for a store that cannot be seen. */
const countsUp = ({ isRelative }: Write, { before, after }: ChangedPart): boolean =>
  isRelative && typeof before === 'number' && after === before + 1;

/** `(total) => total + price` and `(text) => text + chunk` keep what was there, unless the reply brought the whole new value. */
function addsTo(write: Write, part: ChangedPart, delayed: Cause[]): boolean {
  const { before, after } = part;
  const keepsText = typeof before === 'string' && typeof after === 'string' && before !== '' && after.includes(before);
  if (!write.isRelative || !(keepsText || (typeof before === 'number' && typeof after === 'number'))) return false;
  return countsUp(write, part) || !delayed.some(({ call }) => leavesOf(call?.reply).some(([, leaf]) => leaf === after));
}

function hasList(reply: unknown): boolean {
  return Array.isArray(reply) || Object.values(Object(reply)).some(Array.isArray);
}

/** The reply or timer that made a write, and the replies that led straight to it, as with `await load(); await more();`. */
export function delayedCauses(cause: Cause): Cause[] {
  const lineage = lineageOf(cause);
  const end = lineage.findIndex(({ kind }, depth) => kind === 'input' || (kind === 'timer' && depth > 0));
  return lineage.slice(0, end < 0 ? undefined : end);
}

/**
 * Two different services often share one object, as in `setPage((now) => ({ menu, news: now?.news ?? [] }))`. The reply
 * that comes second then fills a part that the first had left empty, and replaces nothing.
 */
function fillsOwnPart({ isRelative }: Write, { before }: ChangedPart, older: Cause, newer: Cause): boolean {
  const isEmpty = leavesOf(before).every(([, leaf]) => typeof leaf === 'object' || isStatus(leaf));
  const serviceOf = ({ name }: Cause): string => name.replace(/(?<=\w)\/[^/]*$|#\d+$/, '');
  return isRelative && isEmpty && serviceOf(older) !== serviceOf(newer);
}

function classify(write: Write, part: ChangedPart, earlier: Write, askers: Askers): Overwrite | undefined {
  const delayed = delayedCauses(write.cause);
  const late = delayed.find(({ startedAt }) => startedAt < earlier.at);
  if (!late || lineageOf(write.cause).includes(earlier.cause)) return undefined;
  if (typeof part.after !== 'string' && addsTo(write, part, delayed)) return undefined;
  const isFrom = (cause: Cause): boolean => holdsReply(part, cause) || followsReplies(part, cause, earlier.cause);
  const isData = delayed.some(isFrom);
  // An input that asked for nothing cannot have set a busy flag.
  const mayBeBusyFlag = earlier.cause.kind !== 'input' || askers.has(earlier.cause);
  if (isStatus(part.before) && isStatus(part.after) && !isData && mayBeBusyFlag) return undefined;
  const older = delayed.findLast(({ kind }) => kind === 'reply');
  const newer = delayedCauses(earlier.cause).filter(({ kind }) => kind === 'reply');
  const [newest, first] = [newer[0], newer.at(-1)];
  const isOvertaken = older && first && newest && older.startedAt < first.startedAt;
  const sameRequest = Boolean(isOvertaken && asksAgain(older, first, askers));
  if (!isOvertaken || sameRequest) {
    const isTelling = !part.isEqual || (!write.inEffect && !write.isRelative);
    return isTelling
      ? { write, part, earlier, late, kind: 'lost update', sameRequest, isData, isCertain: false }
      : undefined;
  }
  // A request that was made after the newer one, such as a reload after a save, brings newer data whatever led to it.
  const isOlderData = delayed.some((cause) => cause.startedAt < newest.startedAt && isFrom(cause));
  const replacesData = write.state.kind !== 'page' || earlier.parts.some((it) => it.after && holdsReply(it, newest));
  // An app may keep a whole cache as one text in storage, so that each reply rightly replaces it.
  const mayBeMeant = write.state.kind === 'outside' || fillsOwnPart(write, part, older, newest);
  const isCertain = isOlderData && replacesData && !mayBeMeant && !(part.isEqual && write.inEffect);
  return part.isEqual && !isCertain
    ? undefined
    : { write, part, earlier, late: older, kind: 'stale reply', sameRequest, isData, isCertain };
}

/** The strongest way in which a write replaces one of those before it, which are given newest first. */
function overwriteBy(write: Write, before: Write[], askers: Askers): Overwrite | undefined {
  const found = write.parts.slice(0, MAX_PARTS_OF_A_WRITE).flatMap((part) => {
    const touches = ({ parts, isRelative }: Write): boolean =>
      parts.some(({ path, isEqual }) => overlaps(path, part.path) && !(isEqual && isRelative && !part.isEqual));
    // Text that a stream adds belongs to its question. It is stale if a newer question has cleared the text meanwhile.
    const appendsText = typeof part.after === 'string' && addsTo(write, part, delayedCauses(write.cause));
    const earlier = before.find((it) => touches(it) && !(appendsText && it.isRelative));
    if (appendsText && !(earlier?.cause.kind === 'input' && askers.has(earlier.cause))) return [];
    return (earlier && classify(write, part, earlier, askers)) ?? [];
  });
  const strength = ({ isCertain, kind, part }: Overwrite): number =>
    (part.isEqual ? 0 : 4) + (isCertain ? 2 : 0) + (kind === 'stale reply' ? 1 : 0);
  return found.sort((a, b) => strength(b) - strength(a))[0];
}

export function findOverwrites({ writes, causes }: RunRecords): Overwrite[] {
  const askers = groupBy(
    causes.filter(({ kind }) => kind === 'reply'),
    ({ parent }) => parent,
  );
  // The page stands in for a store that cannot be seen into. Where the state itself was seen to change, that tells more.
  const showsData = (write: Write): boolean =>
    write.state.kind === 'state' &&
    write.parts.some(
      (part) => !part.isEqual && !countsUp(write, part) && !(isStatus(part.before) && isStatus(part.after)),
    );
  const seenInto = new Set(writes.filter(showsData).map(({ cause }) => cause));
  const history = new Map<StateRecord, Write[]>();
  return writes.flatMap((write) => {
    const before = history.get(write.state) ?? [];
    history.set(write.state, [write, ...before.slice(0, MAX_EARLIER_WRITES)]);
    const isExplained = write.state.kind === 'page' && seenInto.has(write.cause);
    return write.cause.kind === 'input' || isExplained ? [] : (overwriteBy(write, before, askers) ?? []);
  });
}
