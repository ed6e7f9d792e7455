import { promises } from 'node:fs';
import { SERVERS_KEY } from '../../scenario/existing-test/msw-servers';
import type { InNode } from './api';
import { interleave } from './plugin';
import { writeModule } from './target-config';

const HAS_DOM = /^(jsdom|happy-dom)$/;
const ASKS_FOR_DOM = /(@(?:vitest|jest)-environment\s+)(jsdom|happy-dom)\b/;

const MSW_NODE = /\/node_modules\/msw\/lib\/node\/index\.m?js$/;

interface Externals {
  external?: unknown[];
}

interface Container {
  resolveId(id: string, ...rest: unknown[]): Promise<{ id: string } | null>;
}

let readsComments = false;

/** A file may name its environment in a comment, which Vitest reads from the disk with no hook in between. */
function redirectComments(): void {
  if (readsComments) return;
  readsComments = true;
  promises.readFile = new Proxy(promises.readFile, {
    async apply(read, self, args) {
      const text: unknown = await Reflect.apply(read, self, args);
      return typeof text === 'string' ? text.replace(ASKS_FOR_DOM, '$1react-interleave') : text;
    },
  });
}

/** The path of a module that stands for `msw/node`. The query keeps its own import from leading back to it. */
function notingServers(id: string): string {
  const [real, key] = [`${id}?real`, SERVERS_KEY.description].map((text) => JSON.stringify(text));
  return writeModule(`import * as msw from ${real};
export * from ${real};
export function setupServer(...handlers) {
  const server = msw.setupServer(...handlers);
  (globalThis[Symbol.for(${key})] ??= []).push(server);
  return server;
}
`);
}

/** Wherever a project's tests have a DOM, gives them what our plugin would have, though its configuration has been read. */
export function putOnLoop(project: InNode.TestProject): void {
  const { config, vite } = project;
  const plugin = interleave();
  const test: { environment?: string; setupFiles: string[]; server?: { deps: Externals } } = {
    setupFiles: config.setupFiles,
  };
  plugin.config({ test });
  plugin.configureVitest({ project });
  Object.assign(
    config,
    { setupFiles: test.setupFiles },
    HAS_DOM.test(config.environment) && { environment: test.environment },
  );
  // Vitest 3 reads the list from the configuration, and later ones have copied it.
  const holders: (Externals | undefined)[] = [config.server.deps, Reflect.get(project, '_resolver')?.options];
  for (const holder of holders)
    if (holder) holder.external = [...(test.server?.deps.external ?? []), ...(holder.external ?? [])];
  for (const { pluginContainer } of vite.environments ? Object.values(vite.environments) : [vite]) {
    const container = pluginContainer as Container;
    const resolveId = container.resolveId.bind(container);
    container.resolveId = async (id, ...rest) => {
      const environment = plugin.resolveId(id);
      if (environment) return { id: environment };
      const found = await resolveId(id, ...rest);
      // Vitest 5 asks only once it has made a path of the name.
      return found && MSW_NODE.test(found.id) ? { id: notingServers(found.id) } : found;
    };
  }
  redirectComments();
}
