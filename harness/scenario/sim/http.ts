import { Call } from '../../browser/network/call';
import { notingCancel } from '../../browser/network/cancellable';
import { dataCall } from '../../browser/network/data-call';
import { BrowserHeaders } from '../../browser/network/headers';
import type { NetworkContext } from '../../browser/network/lanes';
import {
  answerToThrow,
  isSocketHandler,
  isSseHandler,
  rewind,
  verifyMswHandler,
  withSiblings,
} from '../../browser/network/msw';
import type { Client, Exchange, Network, Receiver, Reply } from '../../browser/network/network';
import { lostConnection } from '../../browser/network/reply';
import type { RequestSpec, ServiceOptions } from '../../browser/network/request';
import { type HttpContext, type HttpHandler, replyWith, serve, Unhandled } from '../../browser/network/server';
import { override } from '../../react/intercept';
import type { RunVersion } from '../../search/versions';
import { AppFailure, InterleaveError } from '../../trace/interleave-error';
import { preview } from '../../trace/preview';
import { isAssertion } from '../assertions';
import type { Run } from '../run';

/** What a call or a connection is named by: its path, with the origin if that is not the page's. */
export function pathOf(url: string): string {
  const { origin, pathname } = new URL(url);
  return origin.replace(/^ws/, 'http') === location.origin ? pathname : url.replace(/[?#].*/, '');
}

/** The calls of `fetch` and XHR in one run. Each is a request named by its method and path, such as `GET /search#2`. */
export class Http implements HttpContext {
  readonly headers: BrowserHeaders;
  readonly version: RunVersion;
  /** If it is set, it takes a request that no handler answers, which otherwise fails the run. */
  onUnhandled: ((request: Request) => Promise<never>) | undefined;
  /** The newest first. */
  private readonly sources: (() => readonly HttpHandler[])[] = [];
  private readonly known = new Set<HttpHandler>();
  private options: ServiceOptions = {};

  constructor(
    private readonly run: Pick<Run, 'host' | 'cleanups' | 'restorers' | 'fail'>,
    private readonly wire: NetworkContext,
    readonly network: Network,
  ) {
    this.version = wire.world.version;
    this.headers = new BrowserHeaders(run.host.window, this.version);
  }

  get handlers(): HttpHandler[] {
    const handlers = [...new Set(this.sources.flatMap((source) => source().flatMap(withSiblings)))];
    for (const handler of handlers) if (!this.known.has(handler)) this.adopt(handler);
    return handlers;
  }

  use(handlers: HttpHandler[], options: ServiceOptions): void {
    for (const handler of handlers.flatMap(withSiblings)) this.adopt(handler);
    this.follow(() => handlers, options);
  }

  /** As `use`, for a list that may change, as that of MSW's `setupServer` does. It is read at each call. */
  follow(source: () => readonly HttpHandler[], options: ServiceOptions = {}): void {
    this.followLast(source);
    this.sources.unshift(...this.sources.splice(-1));
    this.options = { ...this.options, ...options };
  }

  /** As `follow`, but these handlers are asked only after all the others. */
  followLast(source: () => readonly HttpHandler[]): void {
    if (this.sources.length === 0)
      this.run.restorers.push(override(globalThis, 'ReadableStream', notingCancel(ReadableStream)));
    this.sources.push(source);
    this.takeOver('fetch', 'XMLHttpRequest');
  }

  /** Until now, a mock or a polyfill of the project's was left to answer. */
  takeOver(...names: Client[]): void {
    const { network } = this;
    for (const name of names) {
      if (globalThis[name] !== network[name]) this.run.restorers.push(override(globalThis, name, network[name]));
    }
  }

  mswThrew(thrown: unknown): Response {
    if (isAssertion(thrown) || !this.version.request('HTTP as in a browser')) throw thrown;
    this.wire.remark(`the handler threw ${preview(thrown)}`);
    return answerToThrow(this.network, thrown);
  }

  send(request: Request, receive: Receiver): Exchange {
    const { url, method } = request;
    const change = url.startsWith('data:') ? 'HTTP as in a browser' : 'network as the standards say';
    if (!/^https?:/.test(url) && this.version.request(change))
      return dataCall(this.wire.world.loop, this.decode(request), receive);
    const { search: query } = new URL(url);
    const path = pathOf(url);
    const name = `${method} ${path}`;
    this.headers.prepare(request);
    const body = this.network.peekBody(request);
    const call: RequestSpec['call'] = { method, url, args: body === undefined ? [] : [body] };
    return new Call(
      this.wire,
      {
        ...this.options,
        ...{ name, call, query, queue: 'http', fault: lostConnection },
        aliases: ['http', `${name}${query}`, path, `${path}${query}`, url],
        serverError: () => new this.network.Response(null, { status: 500 }),
        serve: () => serve(this, request, `${name} ${this.wire.requests.made}`).catch((error) => this.failed(error)),
        replyWith: (value) => replyWith(this, request, value),
        arrived: (reply) => {
          Object.assign(call, { status: reply.status, reply: this.network.peekBody(reply.content) });
          this.headers.keepCookies(reply.request, reply.cookies);
        },
        misuse: (why) => this.run.fail(new InterleaveError(why)),
      },
      receive,
    );
  }

  /** A blob is looked up at the call, so the page may revoke its URL right afterwards. */
  private decode(request: Request): () => Promise<Reply> {
    const { url, method } = request;
    const content = url.startsWith('blob:') && method !== 'GET' ? undefined : this.network.decode(url);
    return () => (content ? replyWith(this, request, content) : Promise.reject(lostConnection()));
  }

  /** A handler of MSW's that answers once, or by a generator, would otherwise go on where the last run left it. */
  private adopt(handler: HttpHandler): void {
    const isNew = !this.known.has(handler);
    this.known.add(handler);
    if (typeof handler === 'function') return;
    verifyMswHandler(handler, this.run.host.services);
    if (isSseHandler(handler)) this.takeOver('EventSource');
    if (isSocketHandler(handler)) {
      this.takeOver('WebSocket');
      return;
    }
    handler.isUsed = false;
    if (!isNew || !this.version.has('MSW handlers start anew')) return;
    rewind(handler);
    this.run.cleanups.push(() => rewind(handler));
  }

  private failed(error: unknown): Promise<never> {
    if (error instanceof Unhandled) {
      if (this.onUnhandled) return this.onUnhandled(error.request);
      const { method, url, headers } = error.request;
      const remedy = this.sources.length > 0 ? 'Add a handler for it to' : 'Before the render, give a handler to';
      const other = headers.get('accept') === 'text/event-stream' ? ', or serve an EventSource with sim.socket' : '';
      this.run.fail(
        new AppFailure(
          `No handler answered ${method} ${url}, and a run never reaches a real network. ${remedy} sim.http${other}.`,
        ),
      );
    } else if (isAssertion(error)) this.run.fail(error);
    throw error;
  }
}
