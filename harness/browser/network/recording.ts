import { parseJsonText } from '../../report/formats/har/credentials';
import type { RecordedCall } from '../../report/formats/har/har-file';

/** How alike a request and a recorded one are, the most alike first. */
export const MATCHES = ['exact', 'path', 'shape'] as const;
export type Match = (typeof MATCHES)[number];

export interface Asked {
  method: string;
  url: string;
  body: string;
}

export interface Answer {
  call: RecordedCall;
  match: Match;
}

/** How well a recording has served a run so far. */
export interface HarUse {
  /** How many requests got the reply of another that was like them. */
  inexact: number;
  /** Each of those once, such as `GET /items/7`. */
  standIns: string[];
  /** The requests that got no reply from it, such as `GET /items`. */
  unmatched: string[];
}

/** A request, taken apart for comparison. */
interface Parts {
  method: string;
  origin: string;
  segments: string[];
  /** The name of the GraphQL operation or remote procedure. Those share a path, but one never stands in for another. */
  operation: string;
  /** Each field of the query and of the body with its value, sorted. */
  fields: string[];
  isWrite: boolean;
}

interface Entry extends Parts {
  call: RecordedCall;
  index: number;
}

/** A number, or a text with a digit in it or as long as a generated one. `v2` is the version of an API. */
const ID = /^(?!v\d+$).*\d|^[\w-]{20,}$/;
const MAX_DEPTH = 20;

function fieldsOf(value: unknown, path: string, depth = 0): string[] {
  const entries = typeof value === 'object' && value !== null && depth < MAX_DEPTH ? Object.entries(value) : [];
  if (entries.length === 0) return [`${path}=${JSON.stringify(value)}`];
  return entries.flatMap(([key, item]) => fieldsOf(item, `${path}.${key}`, depth + 1));
}

function partsOf({ method, url, body }: Asked): Parts {
  const { origin, pathname, searchParams } = new URL(url);
  const json = parseJsonText(body);
  const { query, operationName, jsonrpc, method: procedure } = { ...Object.fromEntries(searchParams), ...Object(json) };
  const document = typeof query === 'string' && /^\s*((query|mutation|fragment)\b[^{]*)?\{/.test(query) ? query : '';
  // The browser draws the boundary of a form in several parts at random.
  const boundary = /^--\S+/.exec(body)?.[0];
  const plainBody = boundary ? body.replaceAll(boundary, '').replaceAll('\r', '') : body;
  const bodyFields = json === undefined ? plainBody.split('&').filter(Boolean) : fieldsOf(json, 'body');
  return {
    method,
    origin,
    segments: pathname.split('/').filter(Boolean),
    operation: String(operationName ?? (jsonrpc ? procedure : document.replace(/\s+/g, ' '))),
    fields: [...[...searchParams].map(([name, value]) => `?${name}=${value}`), ...bodyFields].sort(),
    isWrite: !/^(GET|HEAD|OPTIONS)$/.test(method) && (!document || /^\s*mutation\b/m.test(document)),
  };
}

/** The calls of a recording, ready to be looked up. It holds nothing of a run, so all runs share it. */
export class Recording {
  readonly entries: readonly Entry[];
  private readonly origins: Set<string>;

  constructor(calls: readonly RecordedCall[]) {
    this.entries = calls.map((call, index) => ({ ...partsOf(call), call, index }));
    this.origins = new Set(this.entries.map(({ origin }) => origin));
  }

  /** The recorded calls that are most like `asked`, in their order. */
  mostAlike(asked: Parts, pageOrigin: string): { entries: Entry[]; match: Match } | undefined {
    // The app was recorded on some other port or host, so a request to its own origin may have gone to any.
    const isAnyOrigin = asked.origin === pageOrigin || !this.origins.has(asked.origin);
    const fields = new Set(asked.fields);
    let best: { entries: Entry[]; match: Match; score: number } | undefined;
    for (const entry of this.entries) {
      if (entry.call.content === undefined || !(isAnyOrigin || entry.origin === asked.origin)) continue;
      const match = this.matchOf(asked, entry, pageOrigin);
      if (!match || (match !== 'exact' && entry.call.isAsset)) continue;
      const shared = entry.fields.filter((field) => fields.has(field)).length;
      const likeness = shared / (fields.size + entry.fields.length - shared + 1);
      const preference = Number(entry.origin === asked.origin) + Number(!entry.call.isAsset);
      const score = 10 * (MATCHES.length - MATCHES.indexOf(match)) + preference + likeness;
      const [first] = best?.entries ?? [];
      if (!best || score > best.score) best = { entries: [entry], match, score };
      // Two new rows get the ids of two recorded ones, whatever their text.
      else if (first && score === best.score && ((asked.isWrite && match === 'path') || isSameRequest(first, entry)))
        best.entries.push(entry);
    }
    return best;
  }

  private matchOf(asked: Parts, entry: Entry, pageOrigin: string): Match | undefined {
    const { method, operation, segments } = asked;
    if (entry.method !== method || entry.operation !== operation) return undefined;
    if (entry.segments.length !== segments.length) return undefined;
    const differing = [...segments.keys()].filter((at) => segments[at] !== entry.segments[at]);
    if (differing.length > 0)
      return differing.every((at) => areIds(segments, entry.segments, at)) ? 'shape' : undefined;
    const isSameOrigin = asked.origin === entry.origin || asked.origin === pageOrigin;
    return isSameOrigin && asked.fields.join('\n') === entry.fields.join('\n') ? 'exact' : 'path';
  }
}

/** Both look like ids, or both follow the name of a collection, as `ann` and `bob` do in `/profiles/ann`. */
function areIds(one: string[], other: string[], at: number): boolean {
  const looksLikeId = [one, other].map((segments) => ID.test(segments[at] ?? ''));
  if (looksLikeId[0] !== looksLikeId[1]) return false;
  return Boolean(looksLikeId[0]) || (/[^s]s$/.test(one[at - 1] ?? '') && one[at - 1] === other[at - 1]);
}

const isSameRequest = (one: Parts, other: Parts): boolean =>
  [...one.segments, ...one.fields].join('\n') === [...other.segments, ...other.fields].join('\n');

/** Answers the requests of one run from a recording, and follows which of its writes the run has sent. */
export class Playback {
  /** The recorded writes that this run has sent too. */
  private readonly sent = new Set<Entry>();
  /** How often each list of recorded replies has been used, by the place of its first. */
  private readonly uses = new Map<number, number>();

  constructor(
    private readonly recording: Recording,
    private readonly loosest: Match,
  ) {}

  answer(request: Asked, pageOrigin: string): Answer | undefined {
    const asked = partsOf(request);
    const found = this.recording.mostAlike(asked, pageOrigin);
    if (!found || MATCHES.indexOf(found.match) > MATCHES.indexOf(this.loosest)) return undefined;
    const entry = this.next(asked.isWrite ? found.entries : this.currentReads(found.entries));
    // To delete row 7 is not to delete row 3, so the list that was recorded without row 3 does not follow.
    if (asked.isWrite && found.match !== 'shape') this.sent.add(entry);
    return { call: entry.call, match: found.match };
  }

  /** Writes divide the recorded reads into groups. This gives the last group that follows a write that was sent, or else the first. */
  private currentReads(reads: Entry[]): Entry[] {
    let current: Entry[] = [];
    let group = current;
    for (const read of reads) {
      const between = this.recording.entries.slice(group.at(-1)?.index ?? read.index, read.index);
      // A write to another origin, such as that of an analytics service, changes nothing here.
      const writes = between.filter(({ isWrite, origin }) => isWrite && origin === read.origin);
      if (writes.length > 0) group = [];
      if (writes.some((write) => this.sent.has(write))) current = group;
      group.push(read);
    }
    return current;
  }

  /** A request that is repeated gets the recorded replies in turn, and then the last one again. */
  private next(entries: Entry[]): Entry {
    const { index } = entries[0] as Entry;
    const used = this.uses.get(index) ?? 0;
    this.uses.set(index, used + 1);
    return entries[Math.min(used, entries.length - 1)] as Entry;
  }
}
