import { types } from 'node:util';
import type { Chunks } from '../../browser/window/lazy-components';
import type { Run } from '../run';
import type { StepLog } from './step-log';

/** With this among its `detours`, a fixed script finds lazy components unloaded, as each run of a search does. */
const LOAD_ANEW = 'lazy components load anew';

/** Loads the code of `React.lazy` and `next/dynamic`. It comes at once, unless a search holds it back like a reply. */
export function chunksOf({ world, requests, options }: Run, isSearch: boolean, stepLog: StepLog | undefined): Chunks {
  const { loop, detours, version } = world;
  return {
    loadAnew: () => (isSearch || options.detours.includes(LOAD_ANEW)) && version.request(LOAD_ANEW),
    load(loader) {
      if (stepLog?.detours.includes(LOAD_ANEW) === false) stepLog.detours.push(LOAD_ANEW);
      const askedIn = loop.current;
      const loading = loader();
      if (!types.isPromise(loading)) return loading;
      const id = requests.nextId('chunk');
      return loading.then((module) => {
        // A loader that has waited for a reply or a timer is as slow as the search has made that.
        const hasWaited = loop.current && loop.current !== askedIn && !loop.current.prepare;
        if (hasWaited || !detours.take(`${id} is late`, `${id} was slow`, 'replies', { kind: 'held', heldAs: id }))
          return module;
        return new Promise((resolve) => requests.hold(id, () => resolve(module)));
      });
    },
  };
}
