import { type ActiveRun, active } from './active';
import { afterModuleRuns } from './loaded-modules';

const REACT = /[\\/]cjs[\\/]react\.development\.js$/;
const NEXT_DYNAMIC = /[\\/]next[\\/]dist[\\/]shared[\\/]lib[\\/]dynamic\.js$/;
/** Without isolation, Vitest keeps React from one test file to the next but loads this module anew. This has the latest. */
const ACTIVE = Symbol.for('react-interleave.active');

/** What a run does about the code that `React.lazy` and `next/dynamic` load. */
export interface Chunks {
  /** Whether this run starts with no lazy component loaded, as a page does. */
  loadAnew(): boolean;
  /** Calls a component's loader. The result may settle later than the loader's own promise. */
  load(loader: () => unknown): unknown;
}

type Fields = Record<string, unknown>;
type MakeLazy = (loader: unknown, ...rest: unknown[]) => Fields;

/**
 * A lazy component keeps what it has loaded, so only the first run would see it load. This makes a component whose
 * fields are those of a new one in each run that asks for that. At any other time it is the component that `make` gives.
 */
function loadingInEachRun(make: MakeLazy): MakeLazy {
  function apply(_: MakeLazy, __: unknown, [loader, ...rest]: unknown[]): Fields {
    const component = make(loader, ...rest);
    if (typeof loader !== 'function' || typeof component !== 'object') return component;
    const outside = { ...component };
    const inRuns = new WeakMap<ActiveRun, Fields>();
    function current(): Fields {
      const { run }: typeof active = Reflect.get(process, ACTIVE);
      const chunks = run?.chunks;
      if (!run || !chunks?.loadAnew()) return outside;
      const own = inRuns.get(run) ?? make(() => chunks.load(loader as () => unknown), ...rest);
      inRuns.set(run, own);
      return own;
    }
    for (const key of Object.keys(outside).filter((name) => name !== '$$typeof')) {
      Object.defineProperty(component, key, {
        get: () => current()[key],
        set: (value) => Reflect.set(current(), key, value),
      });
    }
    return component;
  }
  return new Proxy(make, { apply });
}

/** Call it before React loads, because modules call `lazy` as they load. Safe to repeat. */
export function followLazyComponents(): void {
  const isFollowed = ACTIVE in process;
  Reflect.set(process, ACTIVE, active);
  if (isFollowed) return;
  afterModuleRuns(REACT, (module) => {
    const react = module.exports as { lazy?: MakeLazy };
    react.lazy &&= loadingInEachRun(react.lazy);
  });
  afterModuleRuns(NEXT_DYNAMIC, (module) => {
    if (typeof module.exports !== 'function') return;
    const dynamic = loadingInEachRun(module.exports as MakeLazy);
    module.exports = Object.assign(dynamic, { default: dynamic });
  });
}
