import type { MountRendererProps, ReactWrapper, ShallowRendererProps, ShallowWrapper } from 'enzyme';
import type { Component, ReactElement } from 'react';
import type { Packages } from './browser/package-loader';
import { enzymeIn } from './react/libraries/enzyme-run';
import { setUpEnzyme } from './react/libraries/enzyme-setup';
import { oncePerReact, preload } from './react/libraries/libraries';
import type { Wrapper } from './react/libraries/stale-wrappers';
import { currentReact } from './react/modules';
import { renderStep } from './scenario/sim/render-step';
import type { Sim } from './scenario/sim/sim';

export interface EnzymeSteps {
  /** Enzyme's `mount`, on the page, as a step. Give the class as the type argument to have `instance()` and `state()` typed. */
  mount<C extends Component = Component>(
    sim: Sim,
    element: ReactElement,
    options?: MountRendererProps,
  ): Promise<ReactWrapper<C['props'], C['state'], C>>;
  /** Enzyme's `shallow`, as a step. */
  shallow<C extends Component = Component>(
    sim: Sim,
    element: ReactElement,
    options?: ShallowRendererProps,
  ): Promise<ShallowWrapper<C['props'], C['state'], C>>;
}

/** Enzyme leaves a tree off the page, where nothing can be clicked, focused or painted. */
function placeFor({ attachTo, hydrateIn }: MountRendererProps & { hydrateIn?: Element } = {}): MountRendererProps {
  return attachTo || hydrateIn ? {} : { attachTo: document.body.appendChild(document.createElement('div')) };
}

function enzymeSteps(packages?: Packages): EnzymeSteps {
  const setUp = oncePerReact((react) => setUpEnzyme(react, packages));
  preload(() => setUp(currentReact()));
  const stepFor = (name: 'mount' | 'shallow') =>
    renderStep(
      name,
      (run, element, options: object | undefined) => {
        const setup = setUp(run.react);
        const { adapter, adopt } = enzymeIn(run, setup);
        const render = setup.enzyme[name] as unknown as (
          element: ReactElement,
          options: object,
        ) => Wrapper & { unmount(): unknown };
        return () => adopt(render(element, { ...options, ...(name === 'mount' && placeFor(options)), adapter }));
      },
      true,
    );
  return { mount: stepFor('mount'), shallow: stepFor('shallow') } as unknown as EnzymeSteps;
}

export const { mount, shallow }: EnzymeSteps = enzymeSteps();

/** `mount` and `shallow` on exact releases of enzyme, its adapter and cheerio. Call it at the top of the test file. */
export function withEnzyme(packages: Packages): EnzymeSteps {
  return enzymeSteps({ ...packages });
}
