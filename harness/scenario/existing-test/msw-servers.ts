import { SERVERS_KEY } from '../../browser/host-key';
import type { HttpHandler } from '../../browser/network/server';
import type { Restore } from '../../react/intercept';
import { checkRelease } from '../../react/libraries/libraries';

export interface MswServer {
  listHandlers(): HttpHandler[];
  events: NodeJS.EventEmitter;
  /** MSW 3 sets this above 0 while the server listens. */
  readyState?: number;
}

const servers = (): MswServer[] => Reflect.get(globalThis, SERVERS_KEY) ?? [];

/** MSW 2 answers from inside its `fetch`, and leaves that interceptor on the global object while a server listens. */
function mswPatchesFetch(): boolean {
  return Object.getOwnPropertySymbols(globalThis).some(
    (key) => /^fetch(-interceptor)?$/.test(key.description ?? '') && Reflect.get(globalThis, key),
  );
}

/** MSW 3 answers from inside Node's sockets, in real time, so a run has to ask its handlers directly. */
export const serversOnSockets = (): MswServer[] => servers().filter(({ readyState }) => readyState);

export const mswPatchesSockets = (): boolean => serversOnSockets().length > 0;

/** The handlers of the servers that listen. */
export function mswHandlers(): HttpHandler[] {
  const listening = servers().filter(({ readyState }) => readyState ?? mswPatchesFetch());
  return listening.flatMap((server) => server.listHandlers());
}

export const mswListens = (): boolean => mswPatchesFetch() || mswPatchesSockets();

/** The self-test of `mswListens`, which must hold while a server handles a request. If not, one of `checks` fails the run. */
export function verifyMsw(checks: (() => void)[]): Restore[] {
  function verify(): void {
    if (!mswListens()) checks.push(() => checkRelease('msw', '>=2', 'its server cannot be seen to listen'));
  }
  return servers().map(({ events }) => {
    events.on('request:start', verify);
    return () => events.removeListener('request:start', verify);
  });
}
