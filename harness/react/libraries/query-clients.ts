import type { Recorder } from '../../trace/recorder';
import { mountedComponents } from '../fibers';
import { rootsOnPage } from '../root-props';

interface Query {
  options: object;
  state: { data?: unknown };
}

/** The part of TanStack Query's client that is used here, the same from release 3 to 5. */
interface QueryClient {
  clear(): void;
  getQueryCache(): { getAll(): Query[]; build(client: QueryClient, options: object, state: object): unknown };
}

/** The clients that tests have rendered, each with the queries that it had cached before the current test. */
const clients = new Map<QueryClient, Query[]>();

const queriesOf = (client: QueryClient): Query[] =>
  client
    .getQueryCache()
    .getAll()
    .filter(({ state }) => state.data !== undefined)
    .map(({ options, state }) => ({ options, state: { ...state, fetchStatus: 'idle', isFetching: false } }));

function providedClients(): QueryClient[] {
  const given = rootsOnPage().flatMap((root) => mountedComponents(root).map((fiber) => fiber.memoizedProps?.client));
  return given.filter((client) => typeof client?.getQueryCache === 'function');
}

/** Gives a function to call after each commit. It notes new clients, whose caches would otherwise answer every later run. */
export function noticeQueryClients({ trace }: Recorder): () => void {
  let seen = 0;
  return () => {
    const provides = trace.commits.slice(seen).some(({ components }) => components.includes('QueryClientProvider'));
    seen = trace.commits.length;
    for (const client of provides ? providedClients() : []) {
      if (!clients.has(client)) clients.set(client, queriesOf(client));
    }
  };
}

/** Call it before a test's first run. It gives a function that puts the clients' caches back as they were. */
export function saveQueryClients(): () => void {
  // A client that this test renders is noted again, before it has fetched anything.
  clients.clear();
  return () => {
    for (const [client, queries] of clients) {
      client.clear();
      for (const { options, state } of queries) client.getQueryCache().build(client, options, state);
    }
  };
}
