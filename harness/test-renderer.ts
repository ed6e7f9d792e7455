import type { ReactElement } from 'react';
import type * as TestRenderer from 'react-test-renderer';
import type { Act } from './react/libraries/act-scheduling';
import { type Load, oncePerReact, openLibraries, packageLoader, preload } from './react/libraries/libraries';
import { currentReact, type ReactModules } from './react/modules';
import { withoutNotice } from './react/notices';
import { requireReact } from './react/test-require';
import { renderStep } from './scenario/sim/render-step';
import type { Sim } from './scenario/sim/sim';
import { InterleaveError } from './trace/interleave-error';

const NAME = 'react-test-renderer';

export interface CreateOptions extends Partial<TestRenderer.TestRendererOptions> {
  /** Default: whether the target has a concurrent root. React 19 is always concurrent. */
  unstable_isConcurrent?: boolean;
  unstable_strictMode?: boolean;
}

/** Loads files of the release that fits: the copy that the test's own import gets, if it gets one. */
function find(react: ReactModules): Load {
  const release: string = requireReact('react/package.json').version;
  if (/^15\.[0-3]\./.test(release)) {
    throw new InterleaveError(`${NAME} came with React 15.4, but this is ${release}. Use sim.render.`);
  }
  const minor = release.includes('-') ? release : release.replace(/\d+$/, 'x');
  const home = process.env.INTERLEAVE_TARGET ? NAME : packageLoader().own(NAME, minor);
  if (home) return (path) => require(`${home}/${path}`);
  const load = openLibraries(react, packageLoader().install({ [NAME]: release }));
  return (path) => load(`${NAME}/${path}`);
}

/** React 15's test renderer does not tell its debug tool of a commit. This adds the step with which react-dom does. */
function announceCommits(load: Load): void {
  const { debugTool } = load<{ debugTool: Record<string, () => void> }>('lib/ReactInstrumentation');
  const { prototype } = load<{ prototype: { getTransactionWrappers(): object[] } }>(
    'lib/ReactTestReconcileTransaction',
  );
  prototype.getTransactionWrappers().push({ initialize: debugTool.onBeginFlush, close: debugTool.onEndFlush });
}

/** After `jest.resetModules()` the runner would give files of another copy than the one that renders. */
function remembering(load: Load): Load {
  const loaded = new Map<string, unknown>();
  return <T>(path: string) => loaded.set(path, loaded.get(path) ?? load(path)).get(path) as T;
}

const setUp = oncePerReact((react) => {
  const load = remembering(find(react));
  if (react.target.major === 15) announceCommits(load);
  return { load, library: load<typeof TestRenderer>('index.js') };
});

preload(() => setUp(currentReact()));

/** react-test-renderer's `create`, as a step. */
export const create: (
  sim: Sim,
  element: ReactElement,
  options?: CreateOptions,
) => Promise<TestRenderer.ReactTestRenderer> = renderStep(
  'create',
  (run, element, given: CreateOptions | undefined) => {
    const { load, library } = setUp(run.react);
    run.probe.watchRenderer(load);
    if (run.act && run.react.target.major < 18 && library.act) run.act.innerAct = library.act as Act;
    const options = { unstable_isConcurrent: run.react.target.concurrent, ...given };
    return () => {
      const renderer = withoutNotice(/react-test-renderer is deprecated/, () =>
        library.create(element, options as TestRenderer.TestRendererOptions),
      );
      run.cleanups.push(() => renderer.unmount());
      return renderer;
    };
  },
);
