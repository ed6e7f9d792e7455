import { promises } from 'node:fs';
import type { InNode } from './api';
import { interleave } from './plugin';

const HAS_DOM = /^(jsdom|happy-dom)$/;
const ASKS_FOR_DOM = /(@(?:vitest|jest)-environment\s+)(jsdom|happy-dom)\b/;

interface Externals {
  external?: unknown[];
}

interface Container {
  resolveId(id: string, ...rest: unknown[]): Promise<unknown>;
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
    container.resolveId = async (id, ...rest) =>
      plugin.resolveId(id) ? { id: plugin.resolveId(id) } : resolveId(id, ...rest);
  }
  redirectComments();
}
