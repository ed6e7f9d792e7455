// What a run needs of MSW's handlers, in versions 2 and 3. MSW itself is the project's, and is never loaded here.
import { brokenHook } from '../../trace/interleave-error';
import type { PackageLoader } from '../package-loader';
import { symbolOf } from '../window/jsdom-internals';
import type { Network } from './network';

/** A handler made by `http.get(…)`, `graphql.query(…)`, `sse(…)` and the like. */
export interface MswRequestHandler {
  isUsed: boolean;
  run(call: {
    request: never;
    requestId: string;
    resolutionContext?: { baseUrl?: string; quiet?: boolean };
  }): Promise<{ response?: unknown } | null>;
}

/** A handler made by `ws.link(…).addEventListener(…)`. */
export interface MswSocketHandler {
  parse(call: { url: string; resolutionContext?: { baseUrl?: string } }): { match: { matches: boolean } };
  run?(connection: never, resolutionContext?: { baseUrl?: string }): Promise<unknown>;
}

export type MswHandler = MswRequestHandler | MswSocketHandler;

/** The fields in which releases without a `reset` method keep the position of a generator resolver. */
const GENERATOR_FIELDS = ['resolverIterator', 'resolverIteratorResult', 'resolverGenerator', 'resolverGeneratorResult'];

export function isSocketHandler(handler: object): handler is MswSocketHandler {
  const { kind, __kind } = handler as Record<string, unknown>;
  return kind === 'websocket' || __kind === 'EventHandler';
}

/**
 * Returns the handler with the socket handlers attached to it. A GraphQL subscription of MSW 3 has one for its
 * protocol.
 */
export function withSiblings<T extends object>(handler: T): (T | MswSocketHandler)[] {
  const key = symbolOf(handler, 'kSiblingHandlers');
  const siblings = key ? (Reflect.get(handler, key) as object[]) : [];
  return [handler, ...siblings.filter(isSocketHandler)];
}

export function isSseHandler(handler: object): boolean {
  return handler.constructor.name === 'ServerSentEventHandler';
}

/**
 * Fails for a handler whose private parts are not as expected. A `once` handler or a generator could then not be reset,
 * so every run after the first would get other replies, and a socket handler would never be asked.
 */
export function verifyMswHandler(handler: object, packages: PackageLoader): void {
  const { isUsed, reset, wrapResolver } = handler as Record<string, unknown>;
  const canRewind = reset || GENERATOR_FIELDS.some((field) => String(wrapResolver).includes(field));
  const takesSockets =
    'parse' in handler && ('run' in handler || symbolOf(Object.getPrototypeOf(handler), 'kDispatchEvent'));
  if (isSocketHandler(handler) ? takesSockets : typeof isUsed === 'boolean' && canRewind) return;
  const home = packages.own('msw', '*');
  const what = `its ${handler.constructor.name} is of an unknown kind, or cannot be reset between runs`;
  throw brokenHook('msw', home && require(`${home}/package.json`).version, what);
}

/** Resets a handler whose resolver is a generator, so that it starts from its first response. */
export function rewind(handler: MswRequestHandler): void {
  (handler as { reset?(): void }).reset?.();
  for (const field of GENERATOR_FIELDS) if (field in handler) Reflect.set(handler, field, undefined);
}

/** Undefined if the handler has no answer, or leaves the call to a real network. */
export async function askMsw(handler: MswRequestHandler, request: Request, requestId: string): Promise<unknown> {
  if (request.headers.get('accept')?.includes('msw/passthrough')) return undefined;
  const resolutionContext = { baseUrl: location.href, quiet: true };
  const result = await handler.run({ request: request as never, requestId, resolutionContext });
  const passesThrough = (result?.response as Response | undefined)?.headers.get('x-msw-intention') === 'passthrough';
  return passesThrough ? undefined : result?.response;
}

/** MSW's answer when a handler throws. Its stack is left out, as that may differ between runs. */
export function answerToThrow({ Response }: Network, thrown: unknown): Response {
  const { name, message } = Object(thrown);
  const body = typeof message === 'string' ? { name, message } : (thrown ?? null);
  return Response.json(body, { status: 500, statusText: 'Unhandled Exception' });
}
