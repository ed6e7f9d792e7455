// axios-mock-adapter answers with no mock function of the runner's, so its replies are followed here.
import type { ExistingTest } from '../scenario/existing-test/types';
import { restoreAll, type Save } from './spied';

export const AXIOS_ADAPTER = 'axios-mock-adapter';

type Config = Record<'method' | 'url' | 'params' | 'data' | 'signal' | 'cancelToken', unknown>;
/** Version 2 keeps one list, and version 1 keeps a list for each HTTP method. */
type Lists = unknown[] | Record<string, unknown[]>;

interface Adapter {
  handlers: Lists;
  history: Lists;
  adapter(): (config: Config) => unknown;
}

const listsOf = (lists: Lists): unknown[][] => (Array.isArray(lists) ? [lists] : Object.values(lists));

/** Version 1 keeps a handler as an array, with a seventh item if it serves once. */
const servesOnce = (handler: unknown): boolean =>
  Array.isArray(handler) ? handler[6] === true : Boolean(Object(handler).replyOnce);

function saveAdapter(adapter: Adapter): () => void {
  const { handlers, history } = adapter;
  const saved = [handlers, history].flatMap(listsOf).map((list) => [list, [...list]] as const);
  return () => {
    Object.assign(adapter, { handlers, history });
    for (const [list, items] of saved) list.splice(0, list.length, ...items);
  };
}

/** `follow` takes the package's export, and gives it back with each request passing through `mocks`. */
export function followAxiosAdapters(mocks: ExistingTest['mocks']): { follow<T>(exported: T): T; save: Save } {
  const adapters = new Set<Adapter>();
  return {
    follow(exported) {
      const { prototype } = exported as { prototype: Adapter };
      // Without isolation, the package outlives the test file that patched it.
      const make: Adapter['adapter'] = Reflect.get(prototype.adapter, 'real') ?? prototype.adapter;
      function adapter(this: Adapter): ReturnType<Adapter['adapter']> {
        const answer = make.call(this);
        adapters.add(this);
        return (config) => {
          const { method, url, params, data, signal, cancelToken } = config;
          const name = (): string => `${String(method).toUpperCase()} ${String(url).replace(/[?#].*/, '')}`;
          const oneTime = listsOf(this.handlers).some((list) => list.some(servesOnce));
          const call = { name, args: [url, params, data, { signal, cancelToken }], oneTime };
          return mocks.listener ? mocks.listener(call, () => answer(config)) : answer(config);
        };
      }
      prototype.adapter = Object.assign(adapter, { real: make });
      return exported;
    },
    save: () => restoreAll([...adapters].map(saveAdapter)),
  };
}
