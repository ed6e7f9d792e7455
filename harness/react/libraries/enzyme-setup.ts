import type * as Enzyme from 'enzyme';
import type { ReactElement } from 'react';
import type { Packages, Substitute } from '../../browser/package-loader';
import { InterleaveError } from '../../trace/interleave-error';
import type { ReactModules } from '../modules';
import { withoutNotice } from '../notices';
import { openLibraries, packageLoader } from './libraries';
import { enzymeAdapterFor, type Release } from './releases';

const SHALLOW_RENDERER = /^react-test-renderer\/shallow$|^react-shallow-renderer$/;

export interface AdapterRenderer {
  render(element: ReactElement, ...rest: unknown[]): unknown;
}

export interface Adapter extends Enzyme.EnzymeAdapter {
  createRenderer(options: { mode: string }): AdapterRenderer;
}

/** An enzyme, and the adapter that fits one React. */
export interface EnzymeSetup {
  enzyme: typeof Enzyme;
  Adapter: new () => Adapter;
  /** The adapter in enzyme's global settings. */
  configured(): Adapter | undefined;
  /** The shallow renderer that the adapter made last. It keeps each one to itself. */
  newestShallowRenderer: object | undefined;
}

type Require = (request: string) => unknown;
type Exports = Record<string, unknown>;

function adapterFor({ target }: ReactModules): Release {
  const release = enzymeAdapterFor(target.major, !target.concurrent);
  if (release) return release;
  throw new InterleaveError(
    `Enzyme has no adapter for React ${target.major}. Use sim.render with Testing Library's queries, or create from ` +
      "'react-interleave/test-renderer'; sim.state and sim.renders work with both. " +
      'To keep this test as it is, run it with `interleave test --react 18`.',
  );
}

/** The project's enzyme as its tests load it, so that their matchers and serializers know the wrappers. */
function ownEnzyme({ target }: ReactModules): Require | undefined {
  const home = packageLoader().own('enzyme', target.major === 18 ? '^3.11' : '^3.4');
  if (!home) return undefined;
  try {
    require(home);
  } catch {
    // A fresh install of enzyme gets a cheerio with which it does not load.
    return undefined;
  }
  return (request) => require(request.replace('enzyme', () => home));
}

/** What an adapter needs changed on React 18, or undefined if `request` is none of that. */
function correctedFor18({ React, ReactDOM }: ReactModules, request: string, usual: () => unknown): unknown {
  if (request === 'react-dom') {
    // The deprecation is the adapter's doing, and not the app's.
    const findDOMNode = (instance: unknown): unknown =>
      withoutNotice(/findDOMNode is deprecated and/, () => ReactDOM.findDOMNode(instance));
    return { ...ReactDOM, findDOMNode };
  }
  if (request !== 'react' && request !== 'react-dom/test-utils') return undefined;
  const { unstable_act } = React as unknown as { unstable_act(action: () => unknown): unknown };
  // The adapter for 18 awaits its `act`, which then stays open and takes React's next updates out of the event loop.
  // The one for 17 takes it from test-utils, where it is deprecated.
  const act = (action: () => unknown): void => void unstable_act(() => void action());
  return { ...(usual() as object), act, unstable_act: act };
}

/** The adapters for 16 and 17 render sample components at their first mount. No run should see those. */
function warmUp({ Adapter }: EnzymeSetup, { target }: ReactModules): void {
  if (target.major > 15 && !target.concurrent) {
    withoutNotice(/act\(|no longer supported/, () => new Adapter().createRenderer({ mode: 'mount' }));
  }
}

/** Loads the given releases or, with none, the project's own where they fit and ours where they do not. */
export function setUpEnzyme(react: ReactModules, packages?: Packages): EnzymeSetup {
  const { name, fits, packages: defaults } = adapterFor(react);
  if (packages && !(packages.enzyme && packages[name])) {
    throw new InterleaveError(`On React ${react.target.major}, withEnzyme needs versions of enzyme and of ${name}.`);
  }
  const cached = (): string => packageLoader().install(packages ?? defaults);
  const own = packages ? undefined : ownEnzyme(react);
  const fromEnzyme: Require = own ?? openLibraries(react, cached());
  const noteInstances = (Renderer: new () => object): unknown =>
    new Proxy(Renderer, {
      construct(target) {
        setup.newestShallowRenderer = new target();
        return setup.newestShallowRenderer;
      },
    });
  const substitute: Substitute = (request, usual) => {
    if (/^enzyme(\/|$)/.test(request)) return fromEnzyme(request);
    if (SHALLOW_RENDERER.test(request)) return noteInstances(usual() as new () => object);
    return (react.target.major === 18 && correctedFor18(react, request, usual)) || usual();
  };
  const adapter = openLibraries(react, (own && packageLoader().own(name, fits)) ?? cached(), substitute)<Exports>(name);
  const setup: EnzymeSetup = {
    enzyme: fromEnzyme('enzyme') as typeof Enzyme,
    Adapter: (adapter.default ?? adapter) as EnzymeSetup['Adapter'],
    configured: () => (fromEnzyme('enzyme/build/configuration') as { get(): { adapter?: Adapter } }).get().adapter,
    newestShallowRenderer: undefined,
  };
  warmUp(setup, react);
  return setup;
}
