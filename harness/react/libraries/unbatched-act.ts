// Loaded before Testing Library, which keeps the `act` that it finds. So nothing here may load React by itself.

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

export interface ActContext {
  concurrent: boolean;
  /** Runs the tasks that React has posted, here and now. */
  runReactTasks(): void;
  /** Resolves in a later task, when React has nothing left to do. */
  reactIsIdle(): Promise<void>;
  postReactTask(run: () => void): void;
  /** React's shared internals. */
  internals: any;
}

/**
 * The synchronous `act`. React 19 gives up its queue when a component suspends with `use`, and would then never render
 * that root again, so what is left goes on in a task.
 */
function actAtOnce(run: () => void, real: Act, context: ActContext): void {
  const { internals, postReactTask } = context;
  const isOutermost = internals?.actQueue === null;
  let queue: any[] = [];
  const ended = real(() => {
    if (isOutermost) queue = internals.actQueue;
    run();
  });
  if (queue.length === 0) return;
  const left = queue.splice(0);
  postReactTask(() => actAtOnce(() => internals.actQueue.push(...left), real, context));
  // This keeps React from warning that nobody awaited it, and puts the queue back in place.
  ended.then(Object, Object);
  internals.actQueue = null;
}

/**
 * An `act` that keeps its promise, that React's work is done when it ends, but holds no update back. A concurrent root
 * batches a stretch of synchronous code in any case, and only the real `act` can make it render before that code ends.
 */
export function unbatchedAct(context: ActContext): ActReplacement {
  const { concurrent, runReactTasks, reactIsIdle } = context;
  let depth = 0;
  return (action, real) => {
    let result: any;
    const run = (): void => {
      result = action();
    };
    depth++;
    try {
      if (concurrent) actAtOnce(run, real, context);
      else run();
    } finally {
      depth--;
    }
    const isAsync = typeof result?.then === 'function';
    if (depth === 0 && !isAsync) {
      runReactTasks();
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
