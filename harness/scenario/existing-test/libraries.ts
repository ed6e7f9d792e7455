import type { Config } from '@testing-library/dom';
import type { Host } from '../../browser/host';
import { findCopies } from '../../react/libraries/testing-library';
import { unbatchedAct } from '../../react/libraries/unbatched-act';
import { isUserEvent } from '../../react/libraries/user-event';
import type { Run } from '../run';
import type { AwaitPoints } from './await-points';
import type { MockInterceptor } from './mock-interceptor';
import { fakeClock } from './test-scheduler';
import type { ExistingTest } from './types';

const MAX_REACT_TASKS_AT_ONCE = 1000;

/** What each copy of Testing Library is set to outside a run, by its `configure`. */
export type Wrappers = Map<unknown, Pick<Config, 'asyncWrapper' | 'eventWrapper'>>;

export function readWrappers(): Wrappers {
  return new Map(
    findCopies().map((copy) => {
      const { asyncWrapper, eventWrapper } = copy.getConfig();
      return [copy.configure, { asyncWrapper, eventWrapper }];
    }),
  );
}

/** For the length of the run, the test's `act`, mocks, inputs and waits go through `gaps` and `fakes`. */
export function followLibraries(
  run: Run,
  test: ExistingTest,
  theirs: Wrappers,
  points: AwaitPoints,
  interceptor: MockInterceptor,
): void {
  const { loop } = run.world;
  const act = unbatchedAct({
    concurrent: run.react.target.concurrent,
    internals: run.react.internals,
    postReactTask: (work) => void loop.post({ actor: 'react', label: 'task', run: () => loop.callback(work) }),
    reactIsIdle: () => points.afterAct(),
    runReactTasks() {
      // Inside React's own work, or a listener's, its tasks have to wait.
      const mayRun = loop.current?.actor !== 'react' && run.page.dispatching.length === 0;
      for (let count = 0; mayRun && count < MAX_REACT_TASKS_AT_ONCE; count++) {
        const task = loop.ready.find(({ actor }) => actor === 'react');
        if (!task) return;
        loop.cancel(task);
        task.run();
      }
    },
  });
  test.act.replacement = (action, real) => {
    interceptor.adopt();
    return act(action, real);
  };
  test.mocks.listener = interceptor.onMockCall;
  for (const copy of findCopies()) {
    const { eventWrapper: asMove } = copy.getConfig();
    const { asyncWrapper, eventWrapper } = theirs.get(copy.configure) ?? copy.getConfig();
    copy.configure({
      asyncWrapper: (start) =>
        isUserEvent(start) ? points.input(() => asyncWrapper(start)) : points.wait(start, asyncWrapper),
      eventWrapper(fire) {
        const result = asMove(() => eventWrapper(fire));
        points.fired();
        return result;
      },
    });
  }
  // Vitest's own waits know how to advance its fake timers.
  const waitInRun: Host['waitInRun'] = (start) => points.wait(start);
  Object.defineProperty(run.host, 'waitInRun', { get: () => (fakeClock() ? undefined : waitInRun) });
  run.restorers.push(() => {
    Object.defineProperty(run.host, 'waitInRun', { value: undefined, writable: true });
    interceptor.stop();
    test.act.replacement = undefined;
    test.mocks.listener = undefined;
    for (const copy of findCopies()) copy.configure(theirs.get(copy.configure) ?? {});
  });
}
