import { NO_BODY } from './fetch';
import type { Network } from './network';

/** Returns a `Response`; or text, or a value to send as JSON; or `undefined` to leave the call to another handler. */
export type HttpFunction = (request: Request) => unknown;

/** A handler of MSW 2, such as `http.get(…)` and `graphql.query(…)` make. */
export interface MswHandler {
  isUsed: boolean;
  run(call: {
    request: never;
    requestId: string;
    resolutionContext?: { baseUrl?: string };
  }): Promise<{ response?: unknown } | null>;
}

export type HttpHandler = HttpFunction | MswHandler;

const REDIRECTS = [301, 302, 303, 307, 308];
const MAX_REDIRECTS = 20;

export class Unhandled extends Error {
  constructor(readonly request: Request) {
    super('Failed to fetch');
  }
}

export function isHttpHandler(value: unknown): value is HttpHandler {
  return typeof value === 'function' || typeof (value as Partial<MswHandler> | undefined)?.run === 'function';
}

function isResponse(value: unknown): value is Response {
  const { status, clone } = (value ?? {}) as Partial<Response>;
  return typeof status === 'number' && typeof clone === 'function';
}

/** Turns what a handler or `sim.resolve` gave into a response that no other call shares. */
export async function toResponse({ Response }: Network, value: unknown): Promise<Response> {
  if (!isResponse(value)) return typeof value === 'string' ? new Response(value) : Response.json(value);
  if (value.type === 'error') throw new TypeError('Failed to fetch');
  const { status, statusText, headers } = value;
  const copy = value.clone();
  // A polyfill's response has no stream.
  const body = NO_BODY.includes(status) ? null : copy.body === undefined ? await copy.text() : copy.body;
  return new Response(body, { status, statusText, headers: [...headers] });
}

async function ask(handler: HttpHandler, request: Request, requestId: string): Promise<unknown> {
  if (typeof handler === 'function') return handler(request.body ? request.clone() : request);
  const result = await handler.run({
    request: request as never,
    requestId,
    resolutionContext: { baseUrl: location.href },
  });
  const passesThrough = (result?.response as Response | undefined)?.headers.get('x-msw-intention') === 'passthrough';
  return passesThrough ? undefined : result?.response;
}

async function firstAnswer(handlers: readonly HttpHandler[], request: Request, id: string): Promise<unknown> {
  for (const handler of handlers) {
    const answer = await ask(handler, request, id).catch((thrown) =>
      isResponse(thrown) ? thrown : Promise.reject(thrown),
    );
    if (answer !== undefined) return answer;
  }
  throw new Unhandled(request);
}

async function redirected(network: Network, request: Request, status: number, place: string): Promise<Request> {
  const { method, headers, body } = request;
  const url = new URL(place, request.url).href;
  const becomesGet = (status === 303 && method !== 'HEAD') || (status < 303 && method === 'POST');
  if (becomesGet)
    return new network.Request(url, { headers: [...headers].filter(([name]) => !name.startsWith('content-')) });
  return new network.Request(url, { method, headers, body: body && (await request.clone().arrayBuffer()) });
}

/** The response that the page gets, after any redirects. Rejects with `Unhandled` if no handler answers. */
export async function serve(
  network: Network,
  handlers: readonly HttpHandler[],
  first: Request,
  id: string,
): Promise<Response> {
  let request = first;
  for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
    const answer = await toResponse(network, await firstAnswer(handlers, request, id));
    const place = REDIRECTS.includes(answer.status) && first.redirect !== 'manual' && answer.headers.get('location');
    if (!place)
      return located(first.method === 'HEAD' ? new network.Response(null, answer) : answer, request, hops > 0);
    if (first.redirect === 'error') break;
    request = await redirected(network, request, answer.status, place);
  }
  throw new TypeError('Failed to fetch');
}

export function located(response: Response, request: Request, wasRedirected = false): Response {
  const url = request.url.replace(/#.*/, '');
  return Object.defineProperties(response, { url: { value: url }, redirected: { value: wasRedirected } });
}
