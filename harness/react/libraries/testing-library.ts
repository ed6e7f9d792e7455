// The one adapter that follows Testing Library and user-event, in a scenario and in an existing test.
import * as dom from '@testing-library/dom';
import type { Host } from '../../browser/host';
import { HOST_KEY } from '../../browser/host-key';
import { eventMove } from '../../browser/input/describe';
import { callerFile } from '../../browser/loop/call-site';
import type { EventLoop } from '../../browser/loop/event-loop';
import type { Page } from '../../browser/page';
import type { Recorder } from '../../trace/recorder';
import { override, type Restore } from '../intercept';
import type { ReactModules } from '../modules';
import { withoutNotice } from '../notices';
import type { ActScheduling } from './act-scheduling';
import { isUserEvent, withKeys } from './user-event';

const SETTINGS_FILE = /[\\/]@testing-library[\\/]dom[\\/]dist[\\/]config\.js$/;
const WAIT_FILE = /testing-library.dom.*wait-for/;
const MAX_TASKS_BEFORE_GOING_ON = 1000;

type Copy = Pick<typeof dom, 'configure' | 'getConfig'>;

/** What a scenario's run does about the inputs and waits that the test makes with its own libraries. */
export interface TestsOwn {
  /** Called before each call of user-event, and each of its keys. With a result, the input waits for that. */
  beforeInput(): Promise<void> | undefined;
  /** Called before each event. */
  fired(target: EventTarget, event: Event): void;
  wait<T>(start: () => Promise<T>): Promise<T>;
  /**
   * Called when a wait is over but React still has a task ready. If it returns a function, the test goes on before that
   * task, and the function is called first.
   */
  askToGoOn(): (() => unknown) | undefined;
}

/** Takes the place of `TestsOwn` in an existing test, which keeps the wrappers that its own set-up gave Testing Library. */
export interface ExistingTestListener {
  input<T>(call: () => Promise<T>): Promise<T>;
  /** `isWaitFor` is false for a call that another library passes to the wrapper, as user-event 13 does. */
  wait<T>(start: () => Promise<T>, wrapper: dom.Config['asyncWrapper'], isWaitFor: boolean): Promise<T>;
  /** Called after each event. */
  fired(): void;
}

export const existingTestListeners = new WeakMap<RunParts, ExistingTestListener>();

interface RunParts {
  readonly page: Page;
  readonly recorder: Recorder;
  readonly react: ReactModules;
  readonly act: ActScheduling | undefined;
  readonly ended: boolean;
}

/** The loaded copies of @testing-library/dom, by their `configure`. @testing-library/react 12 brings one of its own. */
const copies = new Map<unknown, Copy>([[dom.configure, dom]]);

let scanned = '';

function findCopies(): Copy[] {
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
function afterReact(loop: EventLoop, askToGoOn?: TestsOwn['askToGoOn']): Promise<void> {
  return new Promise((resolve) => {
    let tasks = 0;
    const isBusy = (): boolean => loop.ready.some(({ actor }) => actor === 'react');
    function post(): void {
      const goOn = isBusy() && askToGoOn?.();
      const early = goOn && { rank: Number.POSITIVE_INFINITY, run: () => resolve(void goOn()) };
      loop.post({ actor: 'script', label: 'script', quiet: true, run, ...early }, 0);
    }
    function run(): void {
      if (isBusy() && ++tasks < MAX_TASKS_BEFORE_GOING_ON) post();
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

/**
 * Follows the test's events and waits until the result is called. Importing @testing-library/react puts `act` around
 * each of them. A scenario runs without that, so that React is scheduled in the same way whatever the test file imports.
 */
export function followTestingLibrary(run: RunParts, own: TestsOwn): Restore {
  let firing = false;

  function fireAsUser(fire: () => unknown): unknown {
    if (firing || run.page.dispatching.length > 0) return fire();
    const { ReactDOM, target } = run.react;
    const endMove = asUsersMove(run, own);
    let result: unknown;
    firing = true;
    try {
      if (run.act) run.act.sync(() => (result = fire()));
      else result = fire();
      // After a real event React renders in a microtask, which cannot run in the middle of the test's code.
      if (target.concurrent) withoutNotice(/flushSync was called from inside/, () => ReactDOM.flushSync(() => {}));
      return result;
    } finally {
      firing = false;
      endMove();
    }
  }

  async function inScenario<T>(call: () => Promise<T>, isInput: boolean): Promise<T> {
    const input = (): Promise<T> => withKeys(call, own.beforeInput);
    try {
      return await (isInput ? (own.beforeInput()?.then(input) ?? input()) : own.wait(call));
    } finally {
      if (!run.ended) await afterReact(run.page.world.loop, isInput ? undefined : own.askToGoOn);
    }
  }

  const restorers = findCopies().map((copy) => {
    const { asyncWrapper: theirAsync, eventWrapper: theirEvent } = copy.getConfig();
    function asyncWrapper(call: () => Promise<unknown>): Promise<unknown> {
      const listener = existingTestListeners.get(run);
      const caller = callerFile(asyncWrapper);
      const isInput = isUserEvent(call, caller);
      if (!listener) return inScenario(call, isInput);
      return isInput ? listener.input(() => theirAsync(call)) : listener.wait(call, theirAsync, WAIT_FILE.test(caller));
    }
    function eventWrapper(fire: () => unknown): unknown {
      const listener = existingTestListeners.get(run);
      const result = fireAsUser(listener ? () => theirEvent(fire) : fire);
      listener?.fired();
      return result;
    }
    copy.configure({ asyncWrapper, eventWrapper });
    return () => {
      if (copy.getConfig().eventWrapper === eventWrapper)
        copy.configure({ asyncWrapper: theirAsync, eventWrapper: theirEvent });
    };
  });
  return () => {
    for (const restore of restorers) restore();
  };
}
