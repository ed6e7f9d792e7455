import * as dom from '@testing-library/dom';
import type { EventLoop } from '../loop/event-loop';
import type { Host } from '../page/host';
import { HOST_KEY } from '../page/host-key';
import type { Page } from '../page/page';
import type { Restore } from '../react/intercept';
import type { ReactModules } from '../react/modules';
import { withoutNotice } from '../react/notices';
import type { ActScheduling } from './act-scheduling';

const SETTINGS_FILE = /[\\/]@testing-library[\\/]dom[\\/]dist[\\/]config\.js$/;
const MAX_TASKS_BEFORE_GOING_ON = 1000;

type Copy = Pick<typeof dom, 'configure' | 'getConfig'>;
type Wrappers = Pick<dom.Config, 'asyncWrapper' | 'eventWrapper'>;

interface RunParts {
  readonly page: Page;
  readonly react: ReactModules;
  readonly act: ActScheduling | undefined;
  readonly ended: boolean;
}

/** By `configure`. @testing-library/react 12 brings a copy of its own, beside the one that user-event uses. */
const copies = new Map<unknown, Copy>([[dom.configure, dom]]);

function findCopies(): Copy[] {
  for (const path of Reflect.ownKeys(require.cache)) {
    const copy: Copy | undefined = SETTINGS_FILE.test(String(path)) && require.cache[String(path)]?.exports;
    if (copy && !copies.has(copy.configure)) copies.set(copy.configure, copy);
  }
  return [...copies.values()];
}

// Under `resetModules` the test file's imports have left the registry by the time of a run.
(Reflect.get(globalThis, HOST_KEY) as Host | undefined)?.afterLoad.push(findCopies);

/** Resolves when React has no task ready, so that a scenario goes on from a query as it does from a step. */
function afterReact(loop: EventLoop): Promise<void> {
  return new Promise((resolve) => {
    let tasks = 0;
    const post = (): void => void loop.post({ actor: 'script', label: 'script', quiet: true, run }, 0);
    function run(): void {
      const busy = loop.ready.some(({ actor }) => actor === 'react');
      if (busy && ++tasks < MAX_TASKS_BEFORE_GOING_ON) post();
      else resolve();
    }
    post();
  });
}

function wrappersFor(run: RunParts): Wrappers {
  let depth = 0;
  return {
    async asyncWrapper(wait) {
      try {
        return await wait();
      } finally {
        if (!run.ended) await afterReact(run.page.world.loop);
      }
    },
    eventWrapper(fire) {
      let result: unknown;
      const dispatch = (): void => {
        result = fire();
      };
      depth++;
      try {
        if (run.act) run.act.sync(dispatch);
        else dispatch();
      } finally {
        depth--;
      }
      // After a real event React renders in a microtask, which cannot run in the middle of the test's code.
      const { ReactDOM, target } = run.react;
      if (target.concurrent && depth === 0 && run.page.dispatching.length === 0) {
        withoutNotice(/flushSync was called from inside/, () => ReactDOM.flushSync(() => {}));
      }
      return result;
    },
  };
}

/**
 * Importing @testing-library/react puts `act` around every event and wait. This takes it away until
 * the result is called, so that React is scheduled in the same way whatever the test file imports.
 */
export function followTestingLibrary(run: RunParts): Restore {
  const ours = wrappersFor(run);
  const restorers = findCopies().map((copy) => {
    const { asyncWrapper, eventWrapper } = copy.getConfig();
    copy.configure(ours);
    return () => {
      if (copy.getConfig().eventWrapper === ours.eventWrapper) copy.configure({ asyncWrapper, eventWrapper });
    };
  });
  return () => {
    for (const restore of restorers) restore();
  };
}
