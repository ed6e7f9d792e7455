import { brotliDecompressSync, gunzipSync, inflateSync } from 'node:zlib';
import type { RunVersion } from '../../search/versions';
import { expectsCancel } from './cancellable';
import { type Network, NO_BODY, type Reply } from './network';

export function isResponse(value: unknown): value is Response {
  const { status, clone } = (value ?? {}) as Partial<Response>;
  return typeof status === 'number' && typeof clone === 'function';
}

export const lostConnection = (): TypeError => new TypeError('Failed to fetch');

/**
 * Streams the body of `copy`. A cloned stream is cancelled only when both of its branches are, so `hangUp` cancels
 * both.
 */
function streamOf(original: Response, copy: Response, cancels: boolean): Pick<Reply, 'chunks' | 'hangUp'> {
  const reader = (copy.body as ReadableStream).getReader();
  return {
    chunks: { [Symbol.asyncIterator]: () => ({ next: () => reader.read() as Promise<IteratorResult<unknown>> }) },
    hangUp() {
      if (cancels) for (const branch of [reader, original.body]) branch?.cancel().catch(() => {});
    },
  };
}

const DECODERS = new Map([
  ['gzip', gunzipSync],
  ['deflate', inflateSync],
  ['br', brotliDecompressSync],
] as [string, (bytes: Uint8Array) => Uint8Array][]);

/** Undoes a `Content-Encoding`. A handler that copies a real server's headers often gives a plain body, which is kept. */
function decompress(bytes: Uint8Array, encoding: string): Uint8Array<ArrayBuffer> {
  try {
    return new Uint8Array(DECODERS.get(encoding)?.(bytes) ?? bytes);
  } catch {
    return new Uint8Array(bytes);
  }
}

/** Turns what a handler or `sim.resolve` gave into a reply that no other call shares. */
export async function replyOf(network: Network, request: Request, value: unknown, version: RunVersion): Promise<Reply> {
  const { Response } = network;
  const given = isResponse(value) ? value : typeof value === 'string' ? new Response(value) : Response.json(value);
  if (given.type === 'error') throw lostConnection();
  const { status, statusText } = given;
  const all = [...given.headers];
  const isCookie = ([name]: [string, string]): boolean => /^set-cookie2?$/.test(name);
  const head = {
    ...{ type: 'basic' as const, url: request.url.replace(/#.*/, ''), redirected: false, status, statusText, request },
    headers: all.filter((header) => !(isCookie(header) && version.request('HTTP as in a browser'))),
    cookies: all.filter(isCookie).map(([, cookie]) => cookie),
  } as const;
  if (NO_BODY.includes(status) || request.method === 'HEAD') return { ...head, content: new Response(null) };
  const isStreamed = network.isStreamed(given) && version.request('HTTP as in a browser');
  const cancels = isStreamed && expectsCancel(given.body);
  const copy = given === value ? given.clone() : given;
  if (isStreamed) return { ...head, content: new Response(null), ...streamOf(given, copy, cancels) };
  const encoding = given.headers.get('content-encoding') ?? '';
  if (DECODERS.has(encoding) && version.request('network as the standards say')) {
    return { ...head, content: new Response(decompress(new Uint8Array(await copy.arrayBuffer()), encoding)) };
  }
  // A polyfill's response has no stream.
  return { ...head, content: copy.body === undefined ? new Response(new Uint8Array(await copy.arrayBuffer())) : copy };
}

/** Hides a reply's status, headers and body from the page. */
export function opaque({ Response }: Network, reply: Reply, type: 'opaque' | 'opaqueredirect'): Reply {
  const { request, cookies, url } = reply;
  reply.hangUp?.();
  const blank = { status: 0, statusText: '', headers: [], redirected: false, content: new Response(null) };
  return { ...blank, type, request, cookies, url: type === 'opaque' ? '' : url };
}
