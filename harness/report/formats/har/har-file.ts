import { isUtf8 } from 'node:buffer';
import { existsSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import * as v from 'valibot';
import { InterleaveError } from '../../../trace/interleave-error';
import { MEGABYTE, parseJson, readAs, readBytes } from '../json-file';
import { Credentials, type HarField } from './credentials';

const MAX_BYTES = 200 * MEGABYTE;
const SAVE_LESS = 'Record a shorter visit, or save only the Fetch/XHR requests.';

/** One request of a recording and its reply, with no credential in either. */
export interface RecordedCall {
  method: string;
  url: string;
  body: string;
  status: number;
  statusText: string;
  headers: [name: string, value: string][];
  /** Undefined if the reply had a body that the browser did not save. */
  content: string | Uint8Array | undefined;
  /** It is a page, a script, a style sheet, a font or a picture, and no answer of the app's server to `fetch`. */
  isAsset: boolean;
}

const text = v.nullish(v.string(), '');
const fields = v.nullish(v.array(v.object({ name: v.string(), value: text })), []);
const postData = v.object({ text, params: fields, _file: text });
const content = v.object({
  text: v.nullish(v.string()),
  encoding: text,
  mimeType: text,
  size: v.nullish(v.number()),
  _file: text,
});
const entrySchema = v.object({
  startedDateTime: text,
  _resourceType: text,
  request: v.object({
    method: v.string(),
    url: v.string(),
    headers: fields,
    cookies: fields,
    postData: v.nullish(postData, {}),
  }),
  // Firefox leaves out the status of a request that had no reply yet.
  response: v.nullish(
    v.object({
      status: v.nullish(v.number(), 0),
      statusText: text,
      redirectURL: text,
      headers: fields,
      content: v.nullish(content, {}),
    }),
    {},
  ),
});
type Entry = v.InferOutput<typeof entrySchema>;

const FORMAT = {
  noun: 'a HAR file',
  version: Number.POSITIVE_INFINITY,
  schema: v.object({ log: v.object({ entries: v.array(entrySchema) }) }),
  remedy: "Save one from the Network panel of a browser's developer tools, or with Playwright's recordHar.",
};

/** Headers about how the body travelled, which is over once it is saved, and those of HTTP/2 that start with a colon. */
const UNSERVED_HEADER = /^(content-(length|encoding)|transfer-encoding|connection|keep-alive)$|[^\w!#$%&'*+.^`|~-]|^$/i;
const ASSET_TYPE = /^(text\/(html|css)|image\/|font\/|video\/|audio\/)|javascript/i;

const headerOf = (headers: readonly HarField[], wanted: string): string | undefined =>
  headers.find(({ name }) => name.toLowerCase() === wanted)?.value;

/** Leaves out preflights, sockets, addresses such as `data:`, and requests that failed or were given up. */
function isServable({ request, response: { status } }: Entry): boolean {
  const isPreflight = request.method === 'OPTIONS' && headerOf(request.headers, 'access-control-request-method');
  return /^https?:/i.test(request.url) && URL.canParse(request.url) && status >= 200 && status < 600 && !isPreflight;
}

/** Playwright may keep a body in a file beside the recording. Only that folder is read. */
function attachment(name: string, harPath: string): Buffer | undefined {
  const path = join(dirname(harPath), basename(name));
  return /^[\da-f]{20,}(\.\w+)?$/.test(name) && existsSync(path) ? readBytes(path, MAX_BYTES, SAVE_LESS) : undefined;
}

function requestBody({ request: { postData } }: Entry, harPath: string): string {
  const form = new URLSearchParams(postData.params.map(({ name, value }) => [name, value]));
  return postData.text || attachment(postData._file, harPath)?.toString() || form.toString();
}

function replyBody(
  { request, response: { content, status, headers } }: Entry,
  harPath: string,
): RecordedCall['content'] {
  const saved = content.encoding === 'base64' && content.text ? Buffer.from(content.text, 'base64') : undefined;
  const bytes = saved ?? attachment(content._file, harPath);
  if (bytes) return isUtf8(bytes) ? bytes.toString() : bytes;
  if (content.text) return content.text;
  const isRedirect = status >= 300 && status < 400 && status !== 304;
  if (request.method === 'HEAD' || status === 204 || isRedirect) return '';
  const hadBody = status === 304 || (content.size ?? 0) > 0 || Number(headerOf(headers, 'content-length')) > 0;
  return hadBody || (content.size !== 0 && /json/.test(content.mimeType)) ? undefined : '';
}

function replyHeaders({ response }: Entry, credentials: Credentials): RecordedCall['headers'] {
  const { headers, content, redirectURL } = response;
  const implied = Object.entries({ 'content-type': content.mimeType.replace('x-unknown', ''), location: redirectURL })
    .filter(([name, value]) => value && headerOf(headers, name) === undefined)
    .map(([name, value]) => ({ name, value }));
  // Some browsers join the values of a repeated header with line breaks.
  return [...headers, ...implied]
    .filter(({ name }) => !UNSERVED_HEADER.test(name))
    .flatMap(({ name, value }) =>
      value.split(/\r?\n/).map((line): [string, string] => {
        const redacted = /^set-cookie$/i.test(name)
          ? credentials.redactCookie(line)
          : credentials.redactHeader(name, line);
        return [name.toLowerCase(), redacted.replace(/[^\t -~\x80-\xff]/g, '?')];
      }),
    );
}

function isAsset({ _resourceType: type, response }: Entry): boolean {
  return type ? !/^(fetch|xhr|eventsource|ping|other)$/i.test(type) : ASSET_TYPE.test(response.content.mimeType);
}

/** The messages of the JSON parser and of the schema quote the file, and what they quote may be a credential. */
function entriesOf(bytes: Uint8Array, path: string): Entry[] {
  try {
    return readAs(FORMAT, parseJson(bytes, path), path).log.entries;
  } catch (error) {
    const { message } = error as Error;
    const position = /position \d+/.exec(message)?.[0];
    throw new InterleaveError(
      message
        .replace(/is not JSON \(.*\)\./s, `is not JSON${position ? ` at ${position}` : ''}.`)
        .replace(/ but received .*(?=\. Save one)/s, ''),
    );
  }
}

/** The calls of a HAR file, in the order in which they began. */
export function parseHar(bytes: Uint8Array, path: string): RecordedCall[] {
  if (bytes[0] === 0x50 && bytes[1] === 0x4b) {
    throw new InterleaveError(`${path} is a ZIP archive. Unpack it into a folder, and give the .har file in there.`);
  }
  const all = entriesOf(bytes, path);
  const startOf = ({ startedDateTime }: Entry): number => Date.parse(startedDateTime);
  if (!all.map(startOf).includes(Number.NaN)) all.sort((a, b) => startOf(a) - startOf(b));
  const credentials = new Credentials();
  const read = all.map((entry) => ({ entry, body: requestBody(entry, path), content: replyBody(entry, path) }));
  for (const { entry, body, content } of read) {
    const { request, response } = entry;
    const cookies = request.cookies.map(({ value }) => ({ name: 'cookie', value: `=${value}` }));
    credentials.noteHeaders([...request.headers, ...cookies, ...response.headers]);
    credentials.noteFields(request.postData.params);
    for (const part of [request.url.replace(/^[^?]*/, ''), body]) credentials.noteText(part);
    if (typeof content === 'string' && !isAsset(entry)) credentials.noteText(content);
  }
  const calls = read
    .filter(({ entry }) => isServable(entry))
    .map(({ entry, body, content }): RecordedCall => {
      const { status, statusText } = entry.response;
      const { origin, pathname, search } = new URL(entry.request.url);
      return {
        method: entry.request.method.toUpperCase(),
        url: origin + credentials.redact(pathname + search),
        body: credentials.redact(body),
        // The page never sees a 304: the browser gives it the reply from its cache.
        ...(status === 304
          ? { status: 200, statusText: 'OK' }
          : { status, statusText: statusText.replace(/[^ -~]/g, '') }),
        headers: replyHeaders(entry, credentials),
        content: typeof content === 'string' ? credentials.redact(content) : content,
        isAsset: isAsset(entry),
      };
    });
  if (calls.some(({ content }) => content !== undefined)) return calls;
  const cause = calls.length > 0 ? 'has no bodies of replies' : 'has no request with a reply';
  throw new InterleaveError(
    `${path} ${cause}. Open the Network panel, reload the app, use it, and save all with content.`,
  );
}

export function readHar(path: string): RecordedCall[] {
  return parseHar(readBytes(path, MAX_BYTES, SAVE_LESS), path);
}
