import type { ReactElement } from 'react';
import { renderLabel } from '../../react/identity';
import type { ActTask } from '../../react/libraries/act-scheduling';
import { InterleaveError } from '../../trace/interleave-error';
import { preview } from '../../trace/preview';
import type { Run } from '../run';
import { contextOf, type Sim } from './sim';

/**
 * Makes a step such as `mount(sim, element)`. `prepare` returns what renders, which is run as a move;
 * what that throws is thrown to the scenario, as the library would throw it. For `callsAct`, see `ActTask`.
 */
export function renderStep<Options, Result>(
  name: string,
  prepare: (run: Run, element: ReactElement, options: Options | undefined) => () => Result,
  callsAct = false,
): (sim: Sim, element: ReactElement, options?: Options) => Promise<Result> {
  return function callee(sim, element, options) {
    const context = contextOf(sim);
    if (!context) {
      throw new InterleaveError(
        `${name} takes the scenario's sim first, as in await ${name}(sim, <App />), but got ${preview(sim)}.`,
      );
    }
    const { run, driver, script } = context;
    return script.perform(name, callee, async () => {
      run.followReact();
      if (!run.react.React.isValidElement(element)) {
        throw new InterleaveError(`${name} needs an element, such as <App />, but got ${preview(element)}.`);
      }
      const render = prepare(run, element, options);
      let result: Result | undefined;
      let failure: { error: unknown } | undefined;
      const attempt = (): void => {
        try {
          result = render();
        } catch (error) {
          failure = { error };
        }
      };
      const task: ActTask = { actor: 'script', label: renderLabel(name, element), run: attempt, callsAct };
      await driver.inputs.task(task);
      if (failure) throw failure.error;
      return result as Result;
    });
  };
}
