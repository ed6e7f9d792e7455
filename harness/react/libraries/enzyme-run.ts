import { override, type Restore } from '../intercept';
import type { ReactModules } from '../modules';
import type { SideTree } from '../probe';
import type { RenderLog } from '../render-log';
import { ShallowProbe } from '../shallow-probe';
import type { Adapter, EnzymeSetup } from './enzyme-setup';
import { StaleWrappers, type Wrapper } from './stale-wrappers';

interface Run {
  readonly react: ReactModules;
  readonly sideTrees: SideTree[];
  readonly renderLog: RenderLog;
  readonly advisers: (() => string[])[];
  readonly restorers: Restore[];
  readonly cleanups: (() => void)[];
}

export interface EnzymeInRun {
  adapter: Adapter;
  /** Takes charge of a root wrapper: it is checked after a failure, and unmounted when the run ends. */
  adopt<T extends Wrapper & { unmount(): unknown }>(root: T): T;
}

/** An adapter whose shallow renderers report to the run, those that `dive` makes included. */
function probingAdapter(run: Run, setup: EnzymeSetup): Adapter {
  const adapter = new setup.Adapter();
  const createRenderer = adapter.createRenderer.bind(adapter);
  adapter.createRenderer = (options) => {
    const renderer = createRenderer(options);
    if (options.mode !== 'shallow' || !setup.newestShallowRenderer || run.renderLog.recorder.ended) return renderer;
    const probe = new ShallowProbe(setup.newestShallowRenderer, run.renderLog);
    run.sideTrees.push(probe);
    const { render } = renderer;
    renderer.render = (element, ...rest) => {
      probe.type = element.type;
      return render.call(renderer, element, ...rest);
    };
    return renderer;
  };
  return adapter;
}

/** The adapter for 18 renders `setProps` and `simulate` at once, but leaves `setState` to the scheduler. */
function renderSetStateAtOnce({ react }: Run, { enzyme }: EnzymeSetup): Restore {
  const { prototype } = enzyme.ReactWrapper;
  const { setState } = prototype;
  return override(prototype, 'setState', function (this: unknown, ...args: unknown[]) {
    return react.ReactDOM.flushSync(() => Reflect.apply(setState, this, args));
  });
}

function begin(run: Run, setup: EnzymeSetup): EnzymeInRun {
  const { enzyme } = setup;
  const adapter = probingAdapter(run, setup);
  const stale = new StaleWrappers(() => run.renderLog.recorder.trace.commits.length);
  const earlier = setup.configured();
  // Selectors and `debug` read the global setting, not the wrapper's own.
  enzyme.configure({ adapter });
  run.advisers.push(() => stale.hints());
  run.restorers.push(...stale.watch(enzyme.ReactWrapper), ...stale.watch(enzyme.ShallowWrapper));
  if (run.react.target.concurrent) run.restorers.push(renderSetStateAtOnce(run, setup));
  run.restorers.push(() => enzyme.configure({ adapter: earlier ?? new setup.Adapter() }));
  return {
    adapter,
    adopt(root) {
      stale.roots.add(root);
      run.cleanups.push(() => {
        if (root.update() && root.length > 0) root.unmount();
      });
      return root;
    },
  };
}

const begun = new WeakMap<Run, Map<unknown, EnzymeInRun>>();

/** Sets an enzyme up for a run, at its first use there. */
export function enzymeIn(run: Run, setup: EnzymeSetup): EnzymeInRun {
  const bySetup = begun.get(run) ?? new Map<unknown, EnzymeInRun>();
  const inRun = bySetup.get(setup) ?? begin(run, setup);
  begun.set(run, bySetup.set(setup, inRun));
  return inRun;
}
