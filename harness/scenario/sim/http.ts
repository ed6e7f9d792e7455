import { type Exchange, NETWORK_KEY, type Network, type Transport } from '../../browser/network/network';
import type { Outcome, ServiceOptions } from '../../browser/network/requests';
import { type HttpHandler, located, serve, toResponse, Unhandled } from '../../browser/network/server';
import { override } from '../../react/intercept';
import { AppFailure, InterleaveError } from '../../trace/interleave-error';
import { isAssertion } from '../journal';
import type { Run } from '../run';

/** The calls of `fetch` and XHR in one run. Each is a request named by its method and path, such as `GET /search#2`. */
export class Http implements Transport {
  private readonly network: Network;
  /** The newest first. */
  private handlers: HttpHandler[] = [];
  private options: ServiceOptions = {};

  constructor(private readonly run: Pick<Run, 'host' | 'world' | 'requests' | 'restorers' | 'fail'>) {
    const network: Network = Reflect.get(run.host.window, NETWORK_KEY);
    this.network = network;
    network.transport = this;
    run.restorers.push(() => {
      network.transport = undefined;
    });
  }

  use(handlers: HttpHandler[], options: ServiceOptions): void {
    // A handler of MSW's that answers only once would otherwise be spent after the first run.
    for (const handler of handlers) if (typeof handler !== 'function') handler.isUsed = false;
    this.handlers = [...handlers, ...this.handlers];
    this.options = { ...this.options, ...options };
    // Until now, a mock or a polyfill of the project's was left to answer.
    for (const name of ['fetch', 'XMLHttpRequest'] as const) {
      if (globalThis[name] !== this.network[name])
        this.run.restorers.push(override(globalThis, name, this.network[name]));
    }
  }

  refuse(why: string): void {
    this.run.fail(new InterleaveError(why));
  }

  send(request: Request, receive: (reply: Promise<Response>) => void): Exchange {
    const { requests, world } = this.run;
    const { loop } = world;
    const { origin, pathname, search } = new URL(request.url);
    const path = origin === location.origin ? pathname : request.url.replace(/[?#].*/, '');
    const name = `${request.method} ${path}`;
    let served: Promise<Response> | undefined;
    let endOfTask: (() => void)[] | undefined;
    let overtook = false;
    const handler = (): Promise<Response> => {
      served = serve(this.network, this.handlers, request, name).catch((error) => this.failed(error));
      return served;
    };
    const responseOf = async (reply: Outcome): Promise<Response> => {
      if (!reply.ok) throw reply.error;
      return served && reply.value === served ? served : located(await toResponse(this.network, reply.value), request);
    };
    const onReply = (reply: Outcome): void => {
      const actions: (() => void)[] = [];
      overtook = loop.ready.length > 0;
      endOfTask = actions;
      loop.callback(() => receive(responseOf(reply)));
      endOfTask = undefined;
      for (const action of actions) action();
    };
    const aliases = ['http', `${name}${search}`, path, `${path}${search}`, request.url];
    const fault = (): Error => new TypeError('Failed to fetch');
    const pending = requests.open({ ...this.options, name, aliases, queue: 'http', handler, fault, onReply });
    const post = (run: () => void): void =>
      void loop.post({ actor: 'network', label: `${pending.id} read`, quiet: true, run });
    return {
      abort: pending.withdraw,
      soon: (action) => (endOfTask ? void endOfTask.push(action) : post(action)),
      // A reply that passes waiting tasks brings its body along, or no two bodies could ever meet in one render.
      later: (action) => (overtook && endOfTask ? action() : post(action)),
    };
  }

  private failed(error: unknown): never {
    if (error instanceof Unhandled) {
      const { method, url } = error.request;
      const remedy = this.handlers.length > 0 ? 'Add a handler for it to' : 'Before the render, give a handler to';
      this.run.fail(
        new AppFailure(
          `No handler answered ${method} ${url}, and a run never reaches a real network. ${remedy} sim.http.`,
        ),
      );
    } else if (isAssertion(error)) this.run.fail(error);
    throw error;
  }
}
