// Vitest's own waits poll in real time, during which a run stands still. In a run, these poll on its clock.
import type { Host } from '../../browser/host';

type Options = number | { timeout?: number; interval?: number };
type Wait = (callback: () => unknown, options?: Options) => Promise<unknown>;
type Matchers = Record<string, (...args: unknown[]) => unknown>;

interface Vitest {
  vi: { waitFor: Wait; waitUntil: Wait };
  expect: ((value: unknown, message?: string) => Matchers) & { poll(read: () => unknown, options?: object): Matchers };
}

const FOLLOWED = Symbol.for('react-interleave.waits');

/** Calls `attempt` until it returns `[value]`. On a timeout, this rejects with the last error that it threw. */
function poll(
  attempt: () => Promise<[unknown] | undefined>,
  options: Options | undefined,
  name: string,
): Promise<unknown> {
  const { timeout = 1000, interval = 50 } = typeof options === 'number' ? { timeout: options } : (options ?? {});
  let latest: unknown = new Error(`Timed out in ${name}!`);
  let busy = false;
  return new Promise((resolve, reject) => {
    function end(settle: () => void): void {
      clearTimeout(deadline);
      clearInterval(ticker);
      settle();
    }
    async function check(): Promise<void> {
      if (busy) return;
      busy = true;
      try {
        const result = await attempt();
        if (result) end(() => resolve(result[0]));
      } catch (error) {
        latest = error;
      }
      busy = false;
    }
    const deadline = setTimeout(() => end(() => reject(latest)), timeout);
    const ticker = setInterval(check, interval);
    void check();
  });
}

/** `hostNow` gives the host of the test file that is running, since without isolation `vi` outlives a test file. */
export function followWaits(vitest: object, hostNow: () => Host | undefined): void {
  const { vi, expect } = vitest as Vitest;
  if (FOLLOWED in vi) return;
  Object.defineProperty(vi, FOLLOWED, { value: true });
  const { waitFor, waitUntil } = vi;
  const { poll: ownPoll } = expect;
  vi.waitFor = (callback, options) =>
    hostNow()?.waitInRun?.(() => poll(async () => [await callback()], options, 'waitFor')) ??
    waitFor(callback, options);
  vi.waitUntil = (callback, options) => {
    // A throw ends this wait at once.
    const attempt = async (): Promise<[unknown] | undefined> => {
      const outcome = (async () => callback())();
      return (await outcome.catch(() => true)) ? [outcome] : undefined;
    };
    return hostNow()?.waitInRun?.(() => poll(attempt, options, 'waitUntil')) ?? waitUntil(callback, options);
  };
  expect.poll = (read, options) => {
    const waitInRun = hostNow()?.waitInRun;
    if (!waitInRun) return ownPoll(read, options);
    const matchers = (negated: boolean): Matchers =>
      new Proxy<Matchers>(
        {},
        {
          get(_, name: string) {
            if (name === 'not') return matchers(!negated);
            const attempt = async (args: unknown[]): Promise<[unknown]> => {
              const subject = expect(await read());
              return [await ((negated ? subject.not : subject) as unknown as Matchers)[name]?.(...args)];
            };
            return (...args: unknown[]) => waitInRun(() => poll(() => attempt(args), options, 'expect.poll'));
          },
        },
      );
    return matchers(false);
  };
}
