import { promises } from 'node:fs';
import { SERVERS_KEY } from '../../browser/host-key';
import type { InNode } from './api';
import { interleave } from './plugin';
import { environmentsOf, writeModule } from './target-config';

const HAS_DOM = /^(jsdom|happy-dom)$/;
const ASKS_FOR_DOM = /(@(?:vitest|jest)-environment\s+)(jsdom|happy-dom)\b/;

const MSW_NODE = /\/node_modules\/msw\/lib\/node\/index\.m?js$/;

interface Externals {
  external?: unknown[];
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

/** Writes a module that replaces `msw/node` and lists the servers that are made. The query keeps its own import from leading back to it. */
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

/** Sets a project up as our Vite plugin would have, after its configuration has been read. Tests with no DOM keep their environment. */
export function putOnLoop(project: InNode.TestProject): void {
  const { config } = project;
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
  for (const { pluginContainer: container } of environmentsOf(project)) {
    const resolveId = container.resolveId.bind(container);
    container.resolveId = async (id, ...rest) => {
      const environment = plugin.resolveId(id);
      if (environment) return { id: environment };
      const found = await resolveId(id, ...rest);
      // This goes by the resolved path, since Vitest 5 never asks for the name `msw/node` itself.
      return found && MSW_NODE.test(found.id) ? { id: notingServers(found.id) } : found;
    };
  }
  redirectComments();
}
