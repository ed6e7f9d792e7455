import * as mswWorker from '../../browser/app/msw-worker';
import type { ReactModules } from '../../react/modules';
import { reactSpecifier, requireFromTest } from '../../react/test-require';
import { InterleaveError } from '../../trace/interleave-error';

/** `msw/browser` needs a service worker, so an entry file that starts one gets the worker that a run serves. */
function replaceMswBrowser(): void {
  try {
    jest.doMock(requireFromTest.resolve('msw/browser'), () => mswWorker);
  } catch {
    // The project has no MSW.
  }
}

/**
 * Gives the run a module registry of its own, in which only React is the one from outside. It lasts
 * until the result is called, so that a chunk that loads later sees the same modules as the rest.
 */
export function isolateModules({ React, ReactDOM, client }: ReactModules): () => Promise<void> {
  // Jest puts a `jest` in the scope of every module, this one included.
  const registry = typeof jest === 'undefined' ? undefined : jest;
  if (!registry?.isolateModulesAsync)
    throw new InterleaveError(
      'sim.fresh needs Jest 29.5 or later. Update Jest, or create the state inside the scenario.',
    );
  const shared = Object.entries({ react: React, 'react-dom': ReactDOM, 'react-dom/client': client })
    .filter(([, module]) => module)
    .map(([name, module]) => [reactSpecifier(name), module] as const);
  const unmocked = shared.filter(([name]) => require(name) === registry.requireActual(name));
  for (const [name, module] of shared) registry.doMock(name, () => module);
  replaceMswBrowser();
  let end = (): void => {};
  const isolation = registry.isolateModulesAsync(
    () =>
      new Promise((resolve) => {
        end = resolve;
      }),
  );
  return async () => {
    end();
    await isolation;
    for (const [name] of unmocked) registry.dontMock(name);
  };
}
