import { posix } from '../patterns';
import type { InNode } from './api';
import { environmentsOf } from './target-config';

/** Leads `msw/browser`, which cannot load under Node, to the worker that a run serves. */
export function replaceMswBrowser(project: InNode.TestProject): void {
  const worker = posix(require.resolve('../../browser/app/msw-worker'));
  for (const { pluginContainer: container } of environmentsOf(project)) {
    const resolveId = container.resolveId.bind(container);
    container.resolveId = async (id, ...rest) => (id === 'msw/browser' ? { id: worker } : resolveId(id, ...rest));
  }
}
