import { arrive, deliver } from '../../browser/moves/reply';
import type { Outcome, PendingRequest, ServiceOptions } from '../../browser/network/requests';
import { type HttpHandler, isHttpHandler } from '../../browser/network/server';
import { Http } from './http';
import { need, type Stage, step } from './stage';

export interface RequestSteps {
  /** An async function whose handler runs at the call, and whose value or throw arrives later. */
  service<Args extends unknown[], Value>(
    name: string,
    handler: (...args: Args) => Value,
    options?: ServiceOptions,
  ): (...args: Args) => Promise<Awaited<Value>>;
  /** Answers `fetch` and XHR as `service` does. It takes functions, MSW's handlers and lists of either, then options. */
  http(...handlers: (HttpHandler | readonly HttpHandler[] | ServiceOptions)[]): void;
  /** A promise that only `resolve` or `reject` settles. */
  request<T = unknown>(name: string): Promise<T>;
  /** Answers the oldest request of that name, or the one with that id. With no value, a service's own reply arrives. */
  resolve(name: string, value?: unknown): Promise<void>;
  reject(name: string, error?: unknown): Promise<void>;
  /** Lets a request of a service with `transit` reach its handler. `resolve` does so too, if it is still to do. */
  arrive(name: string): Promise<void>;
  /** The ids of the requests with no reply yet, oldest first. */
  pending(): string[];
}

function areServiceOptions(value: unknown): boolean {
  return (
    typeof value === 'object' &&
    value !== null &&
    Object.keys(value).every((key) => key === 'ordered' || key === 'transit')
  );
}

export function requestSteps(stage: Stage): RequestSteps {
  const { run, driver } = stage;
  const { requests } = run;
  const { mover } = driver;
  const http = new Http(run);

  function open<T>(name: string, handler?: () => unknown, options?: ServiceOptions): Promise<T> {
    if (run.ended) run.assertLive();
    return new Promise((resolve, reject) => {
      const onReply = (reply: Outcome): void => (reply.ok ? resolve(reply.value as T) : reject(reply.error));
      requests.open({ ...options, name, handler, onReply });
    });
  }

  /** A step that moves one request on. `given` is the value or the error that the script supplies. */
  const networkStep = (verb: string, act: (request: PendingRequest, given: unknown) => Promise<void>) =>
    step(stage, verb, async (name: string, given?: unknown) => {
      await mover.drain();
      const request = requests.find(name) ?? driver.cannotGoOn(requests.notPending(name));
      mover.note(verb, request.id, ...(given === undefined ? [] : [given]));
      await act(request, given);
      await mover.drain();
    });

  return {
    service(name, handler, options) {
      need(typeof name === 'string' && typeof handler === 'function', 'service', 'a name and a handler', [
        name,
        handler,
      ]);
      need(areServiceOptions(options ?? {}), 'service', 'options among `ordered` and `transit`', options);
      return (...args) => open(name, () => handler(...args), options);
    },
    http(...given) {
      const items: unknown[] = given.flat();
      const options = items.length > 1 && areServiceOptions(items.at(-1)) ? (items.pop() as ServiceOptions) : {};
      const expected = "a function of a Request, or MSW's handlers, then options among `ordered` and `transit`";
      need(items.length > 0 && items.every(isHttpHandler), 'http', expected, given);
      run.assertLive();
      http.use(items, options);
    },
    request(name) {
      need(typeof name === 'string', 'request', 'a name', name);
      return open(name);
    },
    resolve: networkStep('resolve', async (request, value) => {
      if (request.inTransit) await arrive(mover, request);
      await deliver(mover, request, value === undefined ? undefined : { ok: true, value });
    }),
    reject: networkStep('reject', (request, error) => deliver(mover, request, request.failure(error))),
    arrive: networkStep('arrive', (request) => {
      need(
        request.inTransit,
        'arrive',
        'a request that is on its way, of a service with { transit: true }',
        request.id,
      );
      return arrive(mover, request);
    }),
    pending: () => requests.pending.filter(({ isAborted, spec }) => !isAborted && !spec.held).map(({ id }) => id),
  };
}
