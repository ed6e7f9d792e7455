import { need, type Stage, step } from './stage';
import type { RequestSteps } from './types';

export function requestSteps(stage: Stage): RequestSteps {
  const { run, driver } = stage;
  const { requests } = run;

  function open<T>(name: string, handler?: () => unknown): Promise<T> {
    if (run.ended) run.assertLive();
    return requests.open(name, handler);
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
      await driver.reply(request, (value === undefined && request.outcome) || { ok: true, value });
    }),
    reject: step(stage, 'reject', async (name, error) => {
      await driver.drain();
      const request = requests.find(name);
      await driver.reply(request, {
        ok: false,
        error: error === undefined ? new Error(`${request.id} failed`) : error,
      });
    }),
    pending: () => requests.pending.map(({ id }) => id),
  };
}
