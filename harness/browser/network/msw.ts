// What a run needs of MSW's handlers, in versions 2 and 3. MSW itself is the project's, and is never loaded here.
import type { Network } from './network';

/** Such as `http.get(…)`, `graphql.query(…)` and `sse(…)` make. */
export interface MswRequestHandler {
  isUsed: boolean;
  run(call: {
    request: never;
    requestId: string;
    resolutionContext?: { baseUrl?: string; quiet?: boolean };
  }): Promise<{ response?: unknown } | null>;
}

/** Such as `ws.link(…).addEventListener(…)` makes. */
export interface MswSocketHandler {
  parse(call: { url: string; resolutionContext?: { baseUrl?: string } }): { match: { matches: boolean } };
  run(connection: never, resolutionContext?: { baseUrl?: string }): Promise<unknown>;
}

export type MswHandler = MswRequestHandler | MswSocketHandler;

/** Where releases that have no `reset` keep a generator's place. */
const GENERATOR_FIELDS = ['resolverIterator', 'resolverIteratorResult', 'resolverGenerator', 'resolverGeneratorResult'];

export function isSocketHandler(handler: object): handler is MswSocketHandler {
  const { kind, __kind } = handler as Record<string, unknown>;
  return kind === 'websocket' || __kind === 'EventHandler';
}

/** A handler may bring others for sockets, as one of MSW 3's GraphQL subscriptions does for its protocol. */
export function withSiblings<T extends object>(handler: T): (T | MswSocketHandler)[] {
  const key = Object.getOwnPropertySymbols(handler).find(({ description }) => description === 'kSiblingHandlers');
  const siblings = key ? (Reflect.get(handler, key) as object[]) : [];
  return [handler, ...siblings.filter(isSocketHandler)];
}

export function isSseHandler(handler: object): boolean {
  return handler.constructor.name === 'ServerSentEventHandler';
}

/** Takes a generator back to its start. */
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
