import { InterleaveError } from '../errors/interleave-error';
import { type ComponentRef, isComponentRef, matches, nameOf } from '../react/identity';
import type { Render } from '../trace/types';
import { callSite, pointAt } from './script';
import { isThenable, need, type Stage } from './stage';
import type { Readings } from './types';

const A_COMPONENT = 'a component or its name (not an element)';

export function readings({ run }: Stage): Readings {
  function rendersOf(name: string, component: ComponentRef): Render[] {
    need(isComponentRef(component), name, A_COMPONENT, component);
    return run.ledger.rendersOf(component);
  }

  function state<T>(component: ComponentRef, index?: number): T {
    need(isComponentRef(component), 'state', A_COMPONENT, component);
    const mounted = run.probe.mounted();
    const instances = mounted.filter(({ identity }) => matches(identity, component));
    const chosen = index === undefined && instances.length > 1 ? undefined : instances[index ?? 0];
    if (chosen) return chosen.state as T;
    const name = nameOf(component);
    const others = [...new Set(mounted.map(({ identity }) => identity.name))].slice(0, 20).join(', ') || 'none';
    const message =
      instances.length === 0
        ? `sim.state found no ${name} on the page. Mounted components: ${others}.`
        : `sim.state found ${instances.length} of ${name}. Choose one, from sim.state(${name}, 0) to sim.state(${name}, ${instances.length - 1}).`;
    throw pointAt(callSite(state), new InterleaveError(message));
  }

  function always(check: () => unknown): void {
    need(typeof check === 'function', 'always', 'a function', check);
    const site = callSite(always);
    run.invariants.push(() => {
      const result = check();
      if (isThenable(result)) {
        result.then(undefined, () => {});
        throw pointAt(site, new InterleaveError('sim.always needs a check that is not async.'));
      }
      if (result !== false) return;
      const error = new Error('The check of sim.always returned false.');
      throw Object.assign(error, { stack: site.stack?.replace(/^.*/, String(error)) });
    });
  }

  return {
    renders: (component) => rendersOf('renders', component).length,
    commits: (component) => rendersOf('commits', component).filter(({ committed }) => committed).length,
    state,
    painted: () => [...run.painted],
    log: (...values) => run.journal.log(values),
    always,
    fresh(load) {
      need(typeof load === 'function', 'fresh', 'a function that loads modules', load);
      run.assertLive();
      run.isolateModules();
      return load();
    },
  };
}
