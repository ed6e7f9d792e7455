import * as dom from '@testing-library/dom';
import type { Host } from '../../browser/host';
import { HOST_KEY } from '../../browser/host-key';
import { eventMove } from '../../browser/input/describe';
import type { EventLoop } from '../../browser/loop/event-loop';
import type { Page } from '../../browser/page';
import type { Recorder } from '../../trace/recorder';
import { override, type Restore } from '../intercept';
import type { ReactModules } from '../modules';
import { withoutNotice } from '../notices';
import type { ActScheduling } from './act-scheduling';
import { inputOfUserEvent, isUserEvent } from './user-event';

const SETTINGS_FILE = /[\\/]@testing-library[\\/]dom[\\/]dist[\\/]config\.js$/;
const MAX_TASKS_BEFORE_GOING_ON = 1000;

type Copy = Pick<typeof dom, 'configure' | 'getConfig'>;
type Wrappers = Pick<dom.Config, 'asyncWrapper' | 'eventWrapper'>;

/** What a run does about the inputs and waits that the test makes with its own libraries. */
export interface TestsOwn {
  /** Called before each call of user-event, and each of its keys. With a result, the input waits for that. */
  beforeInput(): Promise<void> | undefined;
  /** Called before each event. */
  fired(target: EventTarget, event: Event): void;
  wait<T>(start: () => Promise<T>): Promise<T>;
}

interface RunParts {
  readonly page: Page;
  readonly recorder: Recorder;
  readonly react: ReactModules;
  readonly act: ActScheduling | undefined;
  readonly ended: boolean;
}

/** By `configure`. @testing-library/react 12 brings a copy of its own, beside the one that user-event uses. */
const copies = new Map<unknown, Copy>([[dom.configure, dom]]);

let scanned = '';

export function findCopies(): Copy[] {
  const paths = Reflect.ownKeys(require.cache);
  const listing = `${paths.length} ${String(paths.at(-1))}`;
  for (const path of listing === scanned ? [] : paths) {
    const copy: Copy | undefined = SETTINGS_FILE.test(String(path)) && require.cache[String(path)]?.exports;
    if (copy && !copies.has(copy.configure)) copies.set(copy.configure, copy);
  }
  scanned = listing;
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

/**
 * An event that the test fires stands for the user's, which would be a task of its own. Until the result is called,
 * it gets its own line in the trace, unless a step such as `sim.run` has named it.
 */
function asUsersMove({ page, recorder }: RunParts, own: TestsOwn): Restore {
  const task = page.world.loop.current;
  if (task?.actor === 'script' && !task.quiet) return () => {};
  // user-event goes on from a zero timer after each key. Nested, those would take 4 ms each and let replies in.
  if (task) Object.assign(task, { nesting: 0, chain: 0 });
  const { prototype } = page.window.EventTarget;
  const { dispatchEvent } = prototype;
  const restore = override(prototype, 'dispatchEvent', function (this: EventTarget, event: Event) {
    restore();
    own.fired(this, event);
    recorder.beginMove({ ...eventMove(this, event), quiet: true });
    return dispatchEvent.call(this, event);
  });
  return () => {
    restore();
    if (!task) recorder.endMove();
  };
}

function wrappersFor(run: RunParts, own: TestsOwn): Wrappers {
  let firing = false;
  function fireOutermost(dispatch: () => void): void {
    const { ReactDOM, target } = run.react;
    const endMove = asUsersMove(run, own);
    firing = true;
    try {
      if (run.act) run.act.sync(dispatch);
      else dispatch();
      // After a real event React renders in a microtask, which cannot run in the middle of the test's code.
      if (target.concurrent) withoutNotice(/flushSync was called from inside/, () => ReactDOM.flushSync(() => {}));
    } finally {
      firing = false;
      endMove();
    }
  }
  return {
    async asyncWrapper(wait) {
      try {
        return await (isUserEvent(wait) ? inputOfUserEvent(wait, own) : own.wait(wait));
      } finally {
        if (!run.ended) await afterReact(run.page.world.loop);
      }
    },
    eventWrapper(fire) {
      if (firing || run.page.dispatching.length > 0) return fire();
      let result: unknown;
      fireOutermost(() => {
        result = fire();
      });
      return result;
    },
  };
}

/**
 * Importing @testing-library/react puts `act` around every event and wait. This takes it away until
 * the result is called, so that React is scheduled in the same way whatever the test file imports.
 */
export function followTestingLibrary(run: RunParts, own: TestsOwn): Restore {
  const ours = wrappersFor(run, own);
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
