import { parseBody } from '../../browser/network/bodies';
import { isSocketHandler, isSseHandler } from '../../browser/network/msw';
import { NETWORK_KEY, type Network } from '../../browser/network/network';
import type { PendingRequest } from '../../browser/network/request';
import type { HttpHandler } from '../../browser/network/server';
import { preview } from '../../trace/preview';
import type { Run } from '../run';
import type { Http } from '../sim/http';
import { serversOf } from '../sim/network-steps';
import type { Sim } from '../sim/sim';
import { isThenable } from '../sim/step-context';
import { tagOf } from '../value-copy';
import { ActionQueue } from './action-queue';
import { MswEvents } from './msw-events';
import { mswHandlers, mswListens, mswPatchesSockets, verifyMsw } from './msw-servers';
import type { MockedRequest, MockReplies } from './replies';
import { type FollowRead, followBody } from './streams';
import { type MockListener, NO_NETWORK } from './types';

type Fetch = typeof fetch;

const isMock = (value: unknown): boolean => Boolean(Reflect.get(Object(value), '_isMockFunction'));

const isStream = (handler: HttpHandler): boolean =>
  typeof handler !== 'function' && (isSocketHandler(handler) || isSseHandler(handler));

function signalIn(args: unknown[]): AbortSignal | undefined {
  const isSignal = (value: unknown): value is AbortSignal => 'aborted' in Object(value) && 'onabort' in Object(value);
  return args.flatMap((arg) => [arg, Object(arg).signal]).find(isSignal);
}

function describeFetch([input, init]: unknown[]): Pick<MockedRequest, 'name' | 'sent' | 'call'> {
  const { url = String(input), method = 'GET' } = Object(input) as Partial<Request>;
  const { method: verb = method, body } = Object(init) as RequestInit;
  const name = `${verb.toUpperCase()} ${url.replace(location.origin, '').replace(/[?#].*/, '')}`;
  const call = { method: verb.toUpperCase(), url, args: body ? [parseBody(body) ?? body] : [] };
  return { name, call, sent: `${verb} ${url} ${preview(body)}` };
}

const mayNotEnd = ({ headers }: Response): boolean => /event-stream|ndjson/.test(headers.get('content-type') ?? '');

async function describeResponse(value: unknown, call?: MockedRequest['call']): Promise<string> {
  const response = value as Response;
  const body = mayNotEnd(response) ? '' : await response.clone().text().catch(String);
  if (call) Object.assign(call, { status: response.status, reply: parseBody(body) });
  return `${response.status} ${preview(body)}`;
}

/** Turns the answers of a suite's mock functions, its own `fetch` and MSW into replies that a schedule can hold. */
export class MockInterceptor {
  private readonly wrappers = new WeakSet<object>();
  private readonly undo: (() => void)[] = [];
  private readonly network: Network = Reflect.get(globalThis, NETWORK_KEY);
  /** MSW's `fetch`, which leads to its current handlers. */
  private server: Fetch | undefined;
  private readonly http: Http;
  private readonly actions = new ActionQueue();
  private following = true;
  private readonly askedNames = new Set<string>();
  /** Called if a mock that has given a promise gives nothing, as when its `…Once` values are used up. */
  onNoAnswer: (() => void) | undefined;

  constructor(
    sim: Sim,
    private readonly run: Pick<Run, 'world' | 'requests' | 'invariants' | 'restorers'>,
    private readonly replies: MockReplies,
  ) {
    const { fetch, XMLHttpRequest } = globalThis;
    sim.http((request) => this.serve(request));
    this.http = serversOf(sim).http;
    const events = run.world.version.has('MSW 3 sends its events') ? new MswEvents(run.restorers) : undefined;
    this.http.follow(() => {
      events?.follow();
      return mswHandlers().filter((handler) => mswPatchesSockets() || isStream(handler));
    });
    Object.assign(globalThis, { fetch, XMLHttpRequest });
    this.undo.push(...verifyMsw(run.invariants));
  }

  readonly onMockCall: MockListener = ({ name, isServerAction, args, oneTime }, make) => {
    const { lastId, version } = this.run.world;
    const hasOwnNames = version.has("mocks have the user's names");
    const result = make();
    if (result === undefined && this.onNoAnswer && this.askedNames.has(name(hasOwnNames))) this.onNoAnswer();
    // A promise with members of its own, or an axios token, is cancelled in a way that cannot be followed.
    const isPlain = isThenable(result) && tagOf(result) === 'Promise';
    if (!isPlain || Object.keys(result).some((key) => typeof Reflect.get(result, key) === 'function')) return result;
    if (!this.following || args.some((arg) => Object(arg).cancelToken)) return result;
    const called = name(hasOwnNames);
    this.askedNames.add(called);
    const fetched = called === 'fetch' ? describeFetch(args) : undefined;
    const request = {
      name: (hasOwnNames && fetched?.name) || called,
      sent: `${called} ${preview(args)}`,
      call: fetched?.call ?? { args },
      oneTime,
      realTime: this.run.world.lastId > lastId,
      signal: signalIn(args),
      rejectsOnAbort: fetched !== undefined,
    };
    const follow = (given: PromiseLike<unknown>): PromiseLike<unknown> => this.follow(request, given);
    const isQueued = isServerAction?.() && version.request('server actions keep their order');
    return isQueued ? this.actions.add(result, follow) : follow(result);
  };

  /** Call it wherever the test may have put another `fetch` in place, and before the app could use it. */
  adopt(): void {
    if (!this.following) return;
    const { fetch: found, XMLHttpRequest: foundXhr } = globalThis;
    // Reading MSW's handlers puts the run's WebSocket and EventSource in place, if a handler needs them.
    void this.http.handlers;
    if (typeof found !== 'function' || isMock(found) || this.wrappers.has(found) || found === this.network.fetch)
      return;
    if (Reflect.get(found, NO_NETWORK) === found) return;
    const isMsw = mswListens();
    this.replace('fetch', mswPatchesSockets() ? this.network.fetch : this.wrap(found, isMsw));
    if (!isMsw) return;
    if (!mswPatchesSockets()) this.server = found;
    if (!isMock(foundXhr)) this.replace('XMLHttpRequest', this.network.XMLHttpRequest);
  }

  /** Puts the test's own `fetch` back, because its `afterEach` hooks may restore or inspect it. */
  stop(): void {
    this.following = false;
    for (const undo of this.undo.splice(0).reverse()) undo();
  }

  /** Follows a reply, and each chunk of its body. A chunk counts as instant, since the runner adds no delay to it. */
  private follow(call: MockedRequest, given: PromiseLike<unknown>): PromiseLike<unknown> {
    const { name, sent, signal, rejectsOnAbort } = call;
    const chunk = { name: `${name} chunk`, isChunk: true, signal, rejectsOnAbort };
    const followRead: FollowRead = (read, count) =>
      this.following ? this.replies.follow({ ...chunk, sent: `${sent} chunk ${count}` }, read) : read;
    const answered = (answer: unknown): void => {
      const restore = this.following && followBody(answer, followRead);
      if (restore) this.undo.push(restore);
    };
    given.then(answered, () => {});
    return this.replies.follow(call, given);
  }

  private replace(name: 'fetch' | 'XMLHttpRequest', value: unknown): void {
    const before = globalThis[name];
    Reflect.set(globalThis, name, value);
    this.undo.push(() => globalThis[name] === value && Reflect.set(globalThis, name, before));
  }

  private wrap(found: Fetch, isMsw: boolean): Fetch {
    const apply = (target: Fetch, self: unknown, args: unknown[]): unknown => {
      const { lastId } = this.run.world;
      const result: unknown = Reflect.apply(target, self, args);
      if (!this.following || !isThenable(result)) return result;
      const realTime = isMsw || this.run.world.lastId > lastId;
      const facts = { realTime, overNetwork: isMsw, signal: signalIn(args), rejectsOnAbort: true };
      const request = describeFetch(args);
      const describe = (response: unknown): Promise<string> => describeResponse(response, request.call);
      return this.follow({ ...request, ...facts, ...(isMsw && { describe }) }, result);
    };
    const wrapper = new Proxy(found, { apply });
    this.wrappers.add(wrapper);
    return wrapper;
  }

  /** An XHR goes to MSW by way of its `fetch`. With no MSW it fails, as there is no network. */
  private async serve(request: Request): Promise<Response> {
    const { server } = this;
    const { url, method, headers } = request;
    const reply = this.replies.of(this.run.requests.pending.at(-1) as PendingRequest);
    if (!server) {
      reply.realTime = false;
      throw new TypeError('Failed to fetch');
    }
    reply.settled = false;
    try {
      const body = request.body && new Uint8Array(await request.arrayBuffer());
      reply.sent = `${method} ${url} ${preview(body && Buffer.from(body).toString())}`;
      const response = await server(url, { method, headers: [...headers], body });
      reply.answer = await describeResponse(response);
      // MSW's `fetch` makes a stream of every body, which would come in chunks.
      if (mayNotEnd(response) || !response.body) return response;
      const { status, statusText } = response;
      return new this.network.Response(await response.arrayBuffer(), {
        status,
        statusText,
        headers: [...response.headers],
      });
    } finally {
      reply.settled = true;
    }
  }
}
