import { type BoundFunctions, getQueriesForElement, type queries } from '@testing-library/dom';
import type { ComponentType, ReactElement, ReactNode } from 'react';
import { deliver } from '../../browser/moves/reply';
import { hookHost } from '../../react/hook-host';
import { renderLabel } from '../../react/identity';
import { createRoot, hydrateRoot, type Root, serverMarkup } from '../../react/roots';
import { InterleaveError } from '../../trace/interleave-error';
import { need, type StepContext, step } from './step-context';

export interface RenderOptions {
  /** Default: a new `<div>` at the end of the body. */
  container?: Element;
  wrapper?: ComponentType<{ children: ReactNode }>;
  /** Wraps the tree in `StrictMode`. React 15 has none, and renders it plainly. */
  strict?: boolean;
  /** Hydrates a server's markup: the given string, or with `true` what the tree itself renders to. */
  hydrate?: boolean | string;
}

export interface View extends BoundFunctions<typeof queries> {
  container: HTMLElement;
  rerender(element: ReactElement): Promise<void>;
  unmount(): Promise<void>;
}

export interface HookOptions<Props> extends RenderOptions {
  initialProps?: Props;
}

export interface HookView<Result, Props> {
  /** `current` is what the hook returned in the last render that was committed. */
  result: { readonly current: Result };
  /** With no argument, the props stay as they were. */
  rerender(props?: Props): Promise<void>;
  unmount(): Promise<void>;
}

export interface PageSteps {
  render(element: ReactElement, options?: RenderOptions): Promise<View>;
  /** Calls `useHook` in a component of its own. `renders`, `commits` and `state` take `useHook` for that component. */
  renderHook<Result, Props = undefined>(
    useHook: (props: Props) => Result,
    options?: HookOptions<Props>,
  ): Promise<HookView<Result, Props>>;
  /** Renders into the root that was mounted last, with the same options. */
  rerender(element: ReactElement): Promise<void>;
  /** Unmounts the root that was mounted last. */
  unmount(): Promise<void>;
}

interface Mount extends RenderOptions {
  container: Element;
  root?: Root;
}

export function pageSteps(context: StepContext): PageSteps {
  const { run, driver } = context;
  const mounts: Mount[] = [];

  async function show(name: string, mount: Mount, element: ReactElement): Promise<void> {
    run.followReact();
    const { React, target } = run.react;
    need(React.isValidElement(element), name, 'an element, such as <App />', element);
    let tree = mount.wrapper ? React.createElement(mount.wrapper, null, element) : element;
    if (mount.strict && React.StrictMode) tree = React.createElement(React.StrictMode, null, tree);
    const hydrates = !mount.root && (mount.hydrate === true || typeof mount.hydrate === 'string');
    if (hydrates) await serve(mount, tree);
    const { moves } = run.recorder.trace;
    const first = moves.length;
    const isNew = !mount.root;
    const render = (): void => {
      if (hydrates) mount.root = hydrateRoot(run.react, mount.container);
      mount.root ??= run.act?.createRoot(mount.container) ?? createRoot(run.react, mount.container);
      mount.root.render(tree);
    };
    await driver.inputs.task({ actor: 'script', label: renderLabel(name, element), run: render });
    const scheduled = [...moves.slice(first), ...run.world.loop.ready].some(({ actor }) => actor === 'react');
    if (isNew && target.concurrent && !run.act && !scheduled && run.consoleLog.errors.length === 0) {
      throw new InterleaveError(
        "React's scheduler posted no task to the run, so nothing would ever render. " +
          "Remove any mock of 'scheduler', and do not call simulate inside act().",
      );
    }
  }

  /** Puts the server's markup on the page. What the server throws is the scenario's to catch. */
  async function serve({ container, hydrate }: Mount, tree: ReactElement): Promise<void> {
    const markup = typeof hydrate === 'string' ? hydrate : serverMarkup(run.react, tree);
    const insert = (): void => {
      // The scenario may have put it there itself, for the user to act on before React comes.
      if (container.innerHTML !== markup) container.innerHTML = markup;
    };
    await driver.inputs.task({ actor: 'script', label: "the server's markup", run: insert });
    run.world.frames.paint();
    // The browser fetches the markup's images while the app's code is still on its way, and React misses their events.
    for (const image of run.requests.pending.filter(({ spec }) => spec.aliases?.includes('image'))) {
      const [name, label] = [`${image.id} is before hydration`, `${image.id} came before React hydrated the page`];
      if (!run.world.detours.take(name, label, 'replies', { since: 'image before hydration' })) continue;
      await deliver(driver.mover, image);
      await driver.mover.drain();
    }
  }

  async function hide(mount: Mount): Promise<void> {
    mounts.splice(mounts.indexOf(mount), 1);
    await driver.inputs.task({ actor: 'script', label: 'unmount', run: () => mount.root?.unmount() });
  }

  function live(name: string, mount = mounts.at(-1)): Mount {
    if (mount && mounts.includes(mount)) return mount;
    throw new InterleaveError(`sim.${name} found nothing mounted. Call sim.render first.`);
  }

  function mountFor(name: string, options: RenderOptions): Mount {
    const { hydrate = false } = options;
    need(
      typeof hydrate === 'boolean' || typeof hydrate === 'string',
      name,
      "true or the server's markup for hydrate",
      hydrate,
    );
    const container = options.container ?? document.body.appendChild(document.createElement('div'));
    need(typeof container.appendChild === 'function', name, 'a DOM element as its container', container);
    const mount = Object.assign(mounts.find((other) => other.container === container) ?? { container }, options, {
      container,
    });
    if (!mounts.includes(mount)) mounts.push(mount);
    return mount;
  }

  /** The steps that act on one root: the given one, or else the one that was mounted last. */
  const rootSteps = (mount?: Mount): Pick<View, 'rerender' | 'unmount'> => ({
    rerender: step(context, 'rerender', (element) => show('rerender', live('rerender', mount), element)),
    unmount: step(context, 'unmount', () => hide(live('unmount', mount))),
  });

  async function renderHook<Result, Props>(
    useHook: (props: Props) => Result,
    { initialProps, ...options }: HookOptions<Props> = {},
  ): Promise<HookView<Result, Props>> {
    need(typeof useHook === 'function', 'renderHook', 'a function that calls hooks', useHook);
    run.followReact();
    const { result, elementFor } = hookHost(run.react, useHook);
    const mount = mountFor('renderHook', options);
    let props = initialProps as Props;
    await show('render', mount, elementFor(props));
    const rerender = (...given: [Props?]): Promise<void> => {
      if (given.length > 0) props = given[0] as Props;
      return show('rerender', live('rerender', mount), elementFor(props));
    };
    return { ...rootSteps(mount), result, rerender: step(context, 'rerender', rerender) };
  }

  async function render(element: ReactElement, options: RenderOptions = {}): Promise<View> {
    const mount = mountFor('render', options);
    const { container } = mount;
    await show('render', mount, element);
    return {
      // The queries see the whole body, and so portals too.
      ...getQueriesForElement((container.isConnected ? document.body : container) as HTMLElement),
      container: container as HTMLElement,
      ...rootSteps(mount),
    } as View;
  }

  run.cleanups.push(() => {
    for (const { root } of mounts) run.world.loop.callback(() => root?.unmount());
  });

  return {
    render: step(context, 'render', render),
    renderHook: step(context, 'renderHook', renderHook),
    ...rootSteps(),
  };
}
