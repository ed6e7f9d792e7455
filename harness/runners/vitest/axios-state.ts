// Vitest leaves packages to Node, which loads each only once. An app that is loaded anew adds its interceptors to axios
// each time, so those of earlier runs would go on seeing requests, and would keep those runs' pages in memory.

interface Axios {
  interceptors: Record<'request' | 'response', { handlers: unknown[] }>;
}

const AXIOS_FILE = /\/node_modules\/axios\//;

function interceptorLists(modules: Map<string, { exports?: unknown }>): Axios['interceptors']['request'][] {
  return [...modules].flatMap(([id, { exports }]) => {
    const axios: Partial<Axios> | undefined = AXIOS_FILE.test(id) ? Object(exports).default : undefined;
    return Object.values(axios?.interceptors ?? {}).filter(({ handlers }) => Array.isArray(handlers));
  });
}

/** Notes the interceptors of axios's default instance, and returns what takes all later ones away. */
export function saveAxiosInterceptors(modules: Map<string, { exports?: unknown }>): () => void {
  const saved = new Map(interceptorLists(modules).map((list) => [list, [...list.handlers]]));
  return () => {
    for (const list of interceptorLists(modules)) list.handlers = saved.get(list) ?? [];
  };
}
