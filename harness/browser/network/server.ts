import type { RunVersion } from '../../search/versions';
import type { BrowserHeaders } from './headers';
import { askMsw, isSocketHandler, type MswHandler } from './msw';
import type { Network, Reply } from './network';
import { isResponse, lostConnection, opaque, replyOf } from './reply';

/** Returns a `Response`; or text, or a value to send as JSON; or `undefined` to leave the call to another handler. */
export type HttpFunction = (request: Request) => unknown;

export type HttpHandler = HttpFunction | MswHandler;

/** What it takes to answer an HTTP call: the run's handlers, and the browser's classes and rules. */
export interface HttpContext {
  readonly network: Network;
  readonly headers: BrowserHeaders;
  /** The handlers, in the order in which they are asked. */
  readonly handlers: readonly HttpHandler[];
  readonly version: RunVersion;
  /** The answer for a throw of one of MSW's handlers. It may throw itself. */
  mswThrew(thrown: unknown): Response;
}

const REDIRECTS = [301, 302, 303, 307, 308];
const MAX_REDIRECTS = 20;

export class Unhandled extends Error {
  constructor(readonly request: Request) {
    super('Failed to fetch');
  }
}

export function isHttpHandler(value: unknown): value is HttpHandler {
  const handler: Partial<MswHandler> = Object(value);
  return typeof value === 'function' || typeof handler.run === 'function' || isSocketHandler(handler);
}

async function ask(context: HttpContext, handler: HttpHandler, request: Request, id: string): Promise<unknown> {
  try {
    if (typeof handler === 'function') return await handler(request.body ? request.clone() : request);
    return isSocketHandler(handler) ? undefined : await askMsw(handler, request, id);
  } catch (thrown) {
    if (isResponse(thrown)) return thrown;
    if (typeof handler === 'function') throw thrown;
    return context.mswThrew(thrown);
  }
}

async function firstAnswer(context: HttpContext, request: Request, id: string): Promise<unknown> {
  for (const handler of context.handlers) {
    const answer = await ask(context, handler, request, id);
    if (answer !== undefined) return answer;
  }
  throw new Unhandled(request);
}

async function redirected({ network }: HttpContext, request: Request, status: number, place: string): Promise<Request> {
  const { method, body, credentials, mode, signal } = request;
  const url = URL.canParse(place, request.url) && new URL(place, request.url);
  if (!url || !/^https?:$/.test(url.protocol)) throw lostConnection();
  const becomesGet = (status === 303 && method !== 'HEAD') || (status < 303 && method === 'POST');
  const leaves = url.origin !== new URL(request.url).origin;
  const isKept = ([name]: [string, string]): boolean =>
    !(becomesGet && name.startsWith('content-')) && !(leaves && name === 'authorization');
  const content = becomesGet ? {} : { method, body: body && (await request.clone().arrayBuffer()) };
  const headers = [...request.headers].filter(isKept);
  return new network.Request(url, { ...content, headers, credentials, mode, signal });
}

/** What the page may see of a reply that ends a call. */
function filtered(context: HttpContext, reply: Reply): Reply {
  const { redirect, mode, url } = reply.request;
  const isHidden = redirect === 'manual' && REDIRECTS.includes(reply.status);
  const isForeign = context.headers.isCrossOrigin(url) && !/^(data|blob):/.test(url);
  if (!(isHidden || isForeign) || !context.version.request('HTTP as in a browser')) return reply;
  if (isHidden || mode === 'no-cors') return opaque(context.network, reply, isHidden ? 'opaqueredirect' : 'opaque');
  return { ...reply, type: 'cors' };
}

/** The reply that the page gets for a value that was given to `sim.resolve`. */
export async function replyWith(context: HttpContext, request: Request, value: unknown): Promise<Reply> {
  return filtered(context, await replyOf(context.network, request, value, context.version));
}

/** The reply that the page gets, after any redirects. Rejects with `Unhandled` if no handler answers. */
export async function serve(context: HttpContext, first: Request, id: string): Promise<Reply> {
  let request = first;
  for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
    if (request.url.includes('#') && context.version.request('network as the standards say')) {
      // A fragment never leaves the browser.
      request = new context.network.Request(request.url.replace(/#.*/, ''), request);
    }
    const reply = await replyOf(context.network, request, await firstAnswer(context, request, id), context.version);
    const follows = REDIRECTS.includes(reply.status) && first.redirect !== 'manual';
    const place = follows && reply.headers.find(([name]) => name === 'location')?.[1];
    if (!place) return filtered(context, { ...reply, redirected: hops > 0 });
    reply.hangUp?.();
    if (first.redirect === 'error') break;
    context.headers.keepCookies(request, reply.cookies);
    request = await redirected(context, request, reply.status, place);
    context.headers.prepare(request);
  }
  throw lostConnection();
}
