// Turns the records of one run into its witnesses. The table in docs/diagnosis.md says what each kind means.
import { createHash } from 'node:crypto';
import { clip } from '../../trace/excerpts';
import { preview } from '../../trace/preview';
import { contentOf, fieldsOf } from './changes';
import { delayedCauses, findOverwrites, isStatus, type Overwrite, requestKey } from './overwrites';
import { type Cause, type LineFinder, lineageOf, type RunRecords, type Write } from './records';
import type { Evidence, Site, Witness } from './types';

/** Finding the lines of a witness is slow, and a report shows only one. */
const MAX_OF_A_KIND = 12;
const MAX_CALL_LENGTH = 60;
const READS = /^(GET|HEAD|OPTIONS)$/;

function describe({ kind, name, call }: Cause): string {
  if (kind !== 'reply') return kind === 'timer' ? 'a timer' : `an input (${name})`;
  return `the reply to ${describeRequest({ name, call })}`;
}

function describeRequest({ name, call }: Pick<Cause, 'name' | 'call'>): string {
  if (!call || (!call.url && call.args.length === 0)) return name;
  if (call.url)
    return clip(
      [call.method, call.url.replace(/^\w+:\/\/[^/]*/, ''), ...call.args.map(preview)].join(' '),
      MAX_CALL_LENGTH,
    );
  return `${name.replace(/#\d+$/, '')}(${clip(call.args.map(preview).join(', '), MAX_CALL_LENGTH)})`;
}

export function sitesOf(...lines: [Site['role'], LineFinder | undefined][]): Site[] {
  return lines.flatMap(([role, find]) => {
    const line = find?.();
    return line ? [{ ...line, role }] : [];
  });
}

export const startOf = (cause: Cause): [Site['role'], LineFinder | undefined] => [
  cause.kind === 'timer' ? 'timer' : 'request',
  cause.line,
];

function partsTaken(...causes: (Cause | undefined)[]): Pick<Witness, 'requests' | 'moves'> {
  const all = [...new Set(causes)].filter((cause) => cause !== undefined);
  return {
    requests: all.flatMap(({ kind, name }) => (kind === 'reply' ? name : [])),
    moves: all.flatMap(({ move }) => move ?? []),
  };
}

/** The keys of `Evidence.counts` for the lines of text that a write to the page added or removed. */
const linesOf = ({ parts }: Write): string[] => parts.map(({ before, after }) => `text ${after ?? before}`);

/** What must differ from the patient user's run for this write to have done harm. */
function markOf(write: Write, path: string[] = []): Pick<Witness, 'state' | 'counted'> {
  const { kind, name, value } = write.state;
  if (kind === 'page') return { counted: linesOf(write) };
  return { state: path.length > 0 && fieldsOf(value) ? `${name}.${path[0]}` : name };
}

function overwriteWitness({ write, part, earlier, late, kind, sameRequest, isCertain, isData }: Overwrite): Witness {
  // Two replies that each run `setCount(count + 1)` write the same number, and one of the two additions is lost.
  const isRepeatedSum =
    kind === 'lost update' && !isData && !isStatus(write.value) && write.state.value === write.value;
  const since = late.kind === 'timer' ? 'while the timer was running' : 'while it was on its way';
  const summary =
    kind === 'stale reply'
      ? `${describe(late)} replaced what the newer request ${describeRequest(delayedCauses(earlier.cause).findLast(({ kind }) => kind === 'reply') ?? earlier.cause)} had brought.`
      : `${describe(late)} replaced what ${describe(earlier.cause)} had written ${since}.`;
  return {
    ...{ kind, summary, sameRequest, isCertain, isEqual: part.isEqual },
    sites: sitesOf(['write', write.line], startOf(write.cause), ['earlier write', earlier.line]).slice(0, 3),
    ...partsTaken(late, write.cause, earlier.cause),
    ...((!part.isEqual || isRepeatedSum) && markOf(write, part.path)),
  };
}

/** The request or timer whose component had been removed by the time `at`, among those that `cause` follows from. */
const abandonedIn = (cause: Cause, at: number): Cause | undefined =>
  delayedCauses(cause).find(({ leftBy }) => leftBy && leftBy.startedAt < at);

function afterLeaving({ writes, crashes }: RunRecords, overwrites: Overwrite[]): Witness[] {
  const witness = (
    cause: Cause,
    left: Cause,
    harm: string,
    first: [Site['role'], LineFinder | undefined],
  ): Witness => ({
    kind: 'after leaving',
    summary: `${describe(cause)} ${harm}, though the component that ${left.kind === 'timer' ? 'set it' : 'asked'} was gone.`,
    sites: sitesOf(first, startOf(cause)),
    ...partsTaken(left, cause, left.leftBy),
  });
  const throws = crashes.flatMap(({ cause, at, line, message }) => {
    const left = abandonedIn(cause, at);
    return left ? { ...witness(cause, left, 'threw an error', ['throw', line]), counted: [`error ${message}`] } : [];
  });
  const shown = writes.filter(
    ({ state, cause, at }) => state.kind !== 'state' && state.kind !== 'outside' && abandonedIn(cause, at),
  );
  const byAddress = shown.sort((a, b) => Number(b.state.kind === 'address') - Number(a.state.kind === 'address'));
  const changes = byAddress.slice(0, MAX_OF_A_KIND).map((write) => {
    const { cause, at, state } = write;
    const overwriting = overwrites.find((it) => it.write.cause === cause && !it.part.isEqual)?.write;
    const line = state.kind === 'address' ? write.line : (overwriting ?? write).line;
    const harm = state.kind === 'address' ? 'moved the user to another address' : 'changed the page';
    return { ...witness(cause, abandonedIn(cause, at) as Cause, harm, ['write', line]), ...markOf(write) };
  });
  return [...throws.slice(0, MAX_OF_A_KIND), ...changes];
}

function doubleSubmits({ causes }: RunRecords): Witness[] {
  const latest = new Map<string, Cause>();
  const inputOf = (cause: Cause): Cause => lineageOf(cause).at(-1) as Cause;
  const pairs = causes.flatMap((second): [Cause, Cause][] => {
    if (second.kind !== 'reply' || !inputOf(second).activates || READS.test(second.call?.method ?? '')) return [];
    const first = latest.get(requestKey(second));
    latest.set(requestKey(second), second);
    const isAgain = first && inputOf(first) !== inputOf(second) && inputOf(first).control === inputOf(second).control;
    return isAgain && (first.answeredAt ?? Number.POSITIVE_INFINITY) > inputOf(second).startedAt
      ? [[first, second]]
      : [];
  });
  return pairs.slice(0, MAX_OF_A_KIND).map(([first, second]) => ({
    kind: 'double submit',
    summary: `one control sent ${describeRequest(second)} again while ${first.name} was on its way.`,
    sites: sitesOf(['request', second.line]),
    sameReply: contentOf(first.call?.reply) === contentOf(second.call?.reply),
    counted: [`request ${digest(requestKey(second))}`],
    ...partsTaken(second, first, inputOf(second)),
  }));
}

function crashWitnesses({ crashes }: RunRecords): Witness[] {
  return crashes.slice(0, MAX_OF_A_KIND).map(({ cause, message, line }) => ({
    kind: 'crash',
    summary: `${describe(cause)} led to the error ${JSON.stringify(clip(message.split('\n')[0] ?? '', 120))}.`,
    sites: sitesOf(['throw', line], startOf(cause)),
    counted: [`error ${message}`],
    ...partsTaken(cause),
  }));
}

function stuckWitnesses({ busy, writes, causes }: RunRecords): Witness[] {
  const lastWrites = new Map(writes.map((write) => [write.state, write]));
  const setsFlag = ({ state, parts }: Write): boolean =>
    state.kind === 'state' &&
    parts.some(({ after, isEqual }) => !isEqual && Boolean(after) && isStatus(after) && typeof after !== 'number');
  const flag = [...lastWrites.values()].findLast(setsFlag);
  // The likeliest request is the user's last one that another input overtook.
  const inputs = causes.filter(({ control }) => control);
  const isOvertaken = (cause: Cause): boolean =>
    inputs.includes(lineageOf(cause).at(-1) as Cause) &&
    inputs.some(({ startedAt }) => cause.startedAt < startedAt && startedAt < (cause.answeredAt ?? 0));
  const requests = causes.filter(({ kind }) => kind === 'reply');
  const request = requests.findLast(isOvertaken) ?? requests.at(-1);
  // Many controls are rightly disabled, so one counts only together with a flag that has stayed set.
  return busy
    .filter(({ isSpinner }) => isSpinner || flag)
    .slice(0, MAX_OF_A_KIND)
    .map(({ name, isSpinner, place = '' }) => ({
      kind: 'stuck',
      summary: `${name} is still there, though no request is on its way.`,
      sites: sitesOf(['request', request?.line], ['busy flag', flag?.line]),
      counted: [`busy ${name}${place}`],
      state: isSpinner ? undefined : flag?.state.name,
      ...partsTaken(request, flag?.cause),
    }));
}

/** React cannot tear the state that it knows of, so only a cause that wrote none of that is suspected. */
function tearings({ duringRender, writes }: RunRecords): Witness[] {
  const unseen = duringRender.filter(
    (cause) => !writes.some((write) => write.cause === cause && write.state.kind === 'state'),
  );
  return unseen.slice(0, MAX_OF_A_KIND).map((cause) => ({
    kind: 'tearing',
    summary: `${describe(cause)} came in the middle of a render, so one commit shows values from before and after it.`,
    sites: sitesOf(startOf(cause)),
    ...partsTaken(cause),
  }));
}

const digest = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 10);

function endValuesOf({ writes }: RunRecords): Evidence['endValues'] {
  const values = new Map<string, string[]>();
  for (const { name, value } of new Set(writes.map(({ state }) => state).filter(({ kind }) => kind !== 'page'))) {
    const fields = [...(fieldsOf(value) ?? [])].map(([key, field]): [string, unknown] => [`${name}.${key}`, field]);
    for (const [key, part] of [[name, value] as const, ...fields])
      values.set(key, [...(values.get(key) ?? []), contentOf(part)]);
  }
  return Object.fromEntries([...values].map(([key, list]) => [key, digest(list.sort().join())]));
}

function countsOf({ writes, causes, crashes, busy }: RunRecords): Evidence['counts'] {
  const lines = (writes.findLast(({ state }) => state.kind === 'page')?.value ?? []) as string[];
  const counts: Evidence['counts'] = {};
  for (const key of [
    ...lines.map((line) => `text ${line}`),
    ...causes.flatMap((cause) => (cause.kind === 'reply' ? `request ${digest(requestKey(cause))}` : [])),
    ...busy.map(({ name, place = '' }) => `busy ${name}${place}`),
  ])
    counts[key] = (counts[key] ?? 0) + 1;
  // React tries a failed render again, so the number of errors means nothing.
  for (const { message } of crashes) counts[`error ${message}`] = 1;
  return counts;
}

/** `codeFrameAt` gives the source around a site, if its file can be read. */
export function evidenceOf(records: RunRecords, codeFrameAt: (site: Site) => string | undefined): Evidence {
  const overwrites = findOverwrites(records);
  // State goes before the page that it leads to, and the latest write is the likeliest to have lasted.
  const rank = ({ write, part }: Overwrite): number =>
    (part.isEqual ? 4 : 0) + (write.state.kind === 'state' ? 0 : 2) + (write.inEffect ? 1 : 0);
  const likeliest = overwrites.toReversed().sort((a, b) => rank(a) - rank(b));
  const ofKind = (kind: Overwrite['kind']): Witness[] =>
    likeliest
      .filter((it) => it.kind === kind)
      .slice(0, MAX_OF_A_KIND)
      .map(overwriteWitness);
  const witnesses = [
    ...afterLeaving(records, overwrites),
    ...ofKind('stale reply'),
    ...doubleSubmits(records),
    ...ofKind('lost update'),
    ...crashWitnesses(records),
    ...stuckWitnesses(records),
    ...tearings(records),
  ];
  for (const witness of witnesses) witness.codeFrame = witness.sites[0] && codeFrameAt(witness.sites[0]);
  return { witnesses, endValues: endValuesOf(records), counts: countsOf(records) };
}
