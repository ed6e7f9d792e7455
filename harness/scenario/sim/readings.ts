import { type ComponentRef, isComponentRef, matches, nameOf } from '../../react/identity';
import { InterleaveError } from '../../trace/interleave-error';
import type { Render } from '../../trace/types';
import { callSite, pointAt } from '../script';
import { isThenable, need, type StepContext } from './step-context';

export interface Readings {
  /** Calls of the function body or the `render` method, over all instances. */
  renders(component: ComponentRef): number;
  /** The renders that reached the page. */
  commits(component: ComponentRef): number;
  /** A class's `state`, or the values of a function's state hooks in order. `index` picks one of several instances. */
  state<T = unknown>(component: ComponentRef, index?: number): T;
  /** The body's markup at each paint that changed it, oldest first. */
  painted(): string[];
  log(...values: unknown[]): void;
  /** Runs `check` after every later commit and move. It fails the run by throwing or by returning `false`. */
  always(check: () => unknown): void;
  /** The modules that `load` brings in are new for this run. React is shared. */
  fresh<T>(load: () => T): T;
}

const A_COMPONENT = 'a component or its name (not an element)';

export function readings({ run }: StepContext): Readings {
  function rendersOf(name: string, component: ComponentRef): Render[] {
    need(isComponentRef(component), name, A_COMPONENT, component);
    return run.renderLog.rendersOf(component);
  }

  function state<T>(component: ComponentRef, index?: number): T {
    need(isComponentRef(component), 'state', A_COMPONENT, component);
    const { mounted } = run;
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
        throw pointAt(
          site,
          new InterleaveError(
            'sim.always needs a check that is not async. Read the page with getBy… or queryBy…, and await nothing.',
          ),
        );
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
    log: (...values) => run.consoleLog.log(values),
    always,
    fresh(load) {
      need(typeof load === 'function', 'fresh', 'a function that loads modules', load);
      run.assertLive();
      run.isolateModules();
      return load();
    },
  };
}
