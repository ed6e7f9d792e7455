// Loaded before Testing Library, which keeps the `act` that it finds. So nothing here may load React by itself.
import type { EventLoop } from '../../browser/loop/event-loop';
import type { Page } from '../../browser/page';
import type { ReactModules } from '../modules';

const MAX_REACT_TASKS_AT_ONCE = 1000;

type Act = (action: () => unknown) => any;

/** Takes the place of `act` while a test is on the loop. */
export type ActReplacement = (action: () => unknown, real: Act) => unknown;

export interface ActSlot {
  replacement?: ActReplacement;
}

/** Sends each `act` of the test file's React through the slot that is returned. An empty slot changes nothing. */
export function standInForAct(load: (request: string) => any): ActSlot {
  const slot: ActSlot = {};
  const React = load('react');
  // From 18, the `act` of react-dom/test-utils only passes the call on.
  const owner = React.act || React.unstable_act ? React : React.useState && load('react-dom/test-utils');
  for (const name of ['act', 'unstable_act']) {
    const real: Act | undefined = owner?.[name];
    if (real)
      owner[name] = (action: () => unknown) => (slot.replacement ? slot.replacement(action, real) : real(action));
  }
  return slot;
}

/** Runs the tasks that React has posted. They cannot run inside another of its tasks, or inside an event listener. */
function runReactTasks({ world: { loop }, dispatching }: Page): void {
  if (loop.current?.actor === 'react' || dispatching.length > 0) return;
  for (let count = 0; count < MAX_REACT_TASKS_AT_ONCE; count++) {
    const task = loop.ready.find(({ actor }) => actor === 'react');
    if (!task) return;
    loop.cancel(task);
    task.run();
  }
}

/**
 * The synchronous `act`. React 19 gives up its queue when a component suspends with `use`, and would then never render
 * that root again, so what is left goes on in a task.
 */
function actAtOnce(run: () => void, real: Act, internals: any, loop: EventLoop): void {
  const isOutermost = internals?.actQueue === null;
  let queue: any[] = [];
  const ended = real(() => {
    if (isOutermost) queue = internals.actQueue;
    run();
  });
  if (queue.length === 0) return;
  const left = queue.splice(0);
  const goOn = (): void => actAtOnce(() => internals.actQueue.push(...left), real, internals, loop);
  loop.post({ actor: 'react', label: 'task', run: () => loop.callback(goOn) });
  // This keeps React from warning that nobody awaited it, and puts the queue back in place.
  ended.then(Object, Object);
  internals.actQueue = null;
}

/**
 * An `act` that holds no update back, though React's work is still done when it ends. On a concurrent root the synchronous
 * part runs in the real `act`: React batches that part anyway, and nothing else can make it render before the code ends.
 */
export function unbatchedAct(
  page: Page,
  { target, internals }: ReactModules,
  reactIsIdle: () => Promise<void>,
): ActReplacement {
  const { concurrent } = target;
  let depth = 0;
  return (action, real) => {
    let result: any;
    const run = (): void => {
      result = action();
    };
    depth++;
    try {
      if (concurrent) actAtOnce(run, real, internals, page.world.loop);
      else run();
    } finally {
      depth--;
    }
    const isAsync = typeof result?.then === 'function';
    if (depth === 0 && !isAsync) {
      runReactTasks(page);
      if (!concurrent) real(() => {});
    }
    const end = async (): Promise<unknown> => {
      const value = await result;
      await reactIsIdle();
      return value;
    };
    // biome-ignore lint/suspicious/noThenProperty: as in React, a synchronous `act` waits only if it is awaited.
    return isAsync ? end() : { then: (resolve: any, reject: any) => end().then(resolve, reject) };
  };
}
