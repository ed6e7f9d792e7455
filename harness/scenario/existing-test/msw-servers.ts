import type { HttpHandler } from '../../browser/network/server';

/** Where a runner leaves each server that the test file makes with MSW's `setupServer`, in a list on the global object. */
export const SERVERS_KEY = Symbol.for('react-interleave.msw-servers');

export interface MswServer {
  listHandlers(): HttpHandler[];
  /** From MSW 3. Above 0 while it listens. */
  readyState?: number;
}

const servers = (): MswServer[] => Reflect.get(globalThis, SERVERS_KEY) ?? [];

/** MSW 2 answers from inside its `fetch`, and leaves that interceptor on the global object while a server listens. */
export function mswPatchesFetch(): boolean {
  return Object.getOwnPropertySymbols(globalThis).some(
    (key) => /^fetch(-interceptor)?$/.test(key.description ?? '') && Reflect.get(globalThis, key),
  );
}

/** MSW 3 answers from inside Node's sockets, in real time, so a run has to ask its handlers directly. */
export const mswPatchesSockets = (): boolean => servers().some(({ readyState }) => readyState);

/** The handlers of the servers that listen. */
export function mswHandlers(): HttpHandler[] {
  const listening = servers().filter(({ readyState }) => readyState ?? mswPatchesFetch());
  return listening.flatMap((server) => server.listHandlers());
}
