import { need, type Stage, step } from './stage';

export interface RequestSteps {
  /** An async function whose handler runs at the call, and whose value or throw arrives later. */
  service<Args extends unknown[], Value>(
    name: string,
    handler: (...args: Args) => Value,
  ): (...args: Args) => Promise<Awaited<Value>>;
  /** A promise that only `resolve` or `reject` settles. */
  request<T = unknown>(name: string): Promise<T>;
  /** Answers the oldest request of that name, or the one with that id. With no value, a service's own reply arrives. */
  resolve(name: string, value?: unknown): Promise<void>;
  reject(name: string, error?: unknown): Promise<void>;
  /** The ids of the requests with no reply yet, oldest first. */
  pending(): string[];
}

export function requestSteps(stage: Stage): RequestSteps {
  const { run, driver } = stage;
  const { requests } = run;

  function open<T>(name: string, handler?: () => unknown): Promise<T> {
    if (run.ended) run.assertLive();
    return new Promise((resolve, reject) => {
      requests.open({
        name,
        handler,
        onReply: (reply) => (reply.ok ? resolve(reply.value as T) : reject(reply.error)),
      });
    });
  }

  return {
    service(name, handler) {
      need(typeof name === 'string' && typeof handler === 'function', 'service', 'a name and a handler', [
        name,
        handler,
      ]);
      return (...args) => open(name, () => handler(...args));
    },
    request(name) {
      need(typeof name === 'string', 'request', 'a name', name);
      return open(name);
    },
    resolve: step(stage, 'resolve', async (name, value) => {
      await driver.drain();
      const request = requests.find(name);
      if (!request) throw requests.notPending(name);
      await driver.reply(request, (value === undefined && request.outcome) || { ok: true, value });
    }),
    reject: step(stage, 'reject', async (name, error) => {
      await driver.drain();
      const request = requests.find(name);
      if (!request) throw requests.notPending(name);
      await driver.reply(request, {
        ok: false,
        error: error === undefined ? new Error(`${request.id} failed`) : error,
      });
    }),
    pending: () => requests.pending.map(({ id }) => id),
  };
}
