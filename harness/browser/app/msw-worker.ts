// What an app gets for `msw/browser`. There is no service worker in jsdom, so a worker that starts hands its handlers
// to the run.
import type { HttpHandler } from '../network/server';

/** The global function through which a run takes the handlers. */
export const WORKER_HANDLERS_KEY = '__interleaveServeWorker';

export interface Worker {
  start(): Promise<undefined>;
  stop(): void;
  use(...handlers: HttpHandler[]): void;
  resetHandlers(...handlers: HttpHandler[]): void;
  restoreHandlers(): void;
  listHandlers(): readonly HttpHandler[];
  events: Record<'on' | 'removeListener' | 'removeAllListeners', () => void>;
}

export function setupWorker(...given: HttpHandler[]): Worker {
  let initial = given;
  let handlers = given;
  let isStarted = false;
  const nothing = (): void => {};
  return {
    async start() {
      const serve: ((source: () => readonly HttpHandler[]) => void) | undefined = Reflect.get(
        globalThis,
        WORKER_HANDLERS_KEY,
      );
      if (!serve) throw new Error("MSW's worker can only start in an app that sim.loadApp or roam has loaded.");
      isStarted = true;
      serve(() => (isStarted ? handlers : []));
    },
    stop() {
      isStarted = false;
    },
    use(...added) {
      handlers = [...added, ...handlers];
    },
    resetHandlers(...replacements) {
      if (replacements.length > 0) initial = replacements;
      handlers = initial;
    },
    restoreHandlers() {
      for (const handler of handlers) Reflect.set(handler, 'isUsed', false);
    },
    listHandlers: () => handlers,
    events: { on: nothing, removeListener: nothing, removeAllListeners: nothing },
  };
}
