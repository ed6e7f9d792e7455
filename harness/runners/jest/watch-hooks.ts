// The first of Jest's `setupFilesAfterEnv` under a watcher, which it tells where tests begin and end.
import type { Watcher } from '../watcher';

const watcher: Watcher = Reflect.get(global, Symbol.for('react-interleave.watcher'));
const hasGlobals = typeof beforeEach === 'function';
const runner = hasGlobals ? { beforeEach, afterEach, expect } : require('@jest/globals');
const addAfterEach: jest.Lifecycle = runner.afterEach;

watcher.join();
runner.beforeEach(() => {
  const { currentTestName, testPath } = (runner.expect as jest.Expect).getState();
  watcher.begin(currentTestName ?? '', testPath ?? '');
});

// A record ends before the first hook that cleans up. Otherwise the way that each React unmounts would be a
// difference in every test. Jest's two runners call these hooks in opposite orders, so each one ends it.
addAfterEach(() => watcher.end());
if (hasGlobals) {
  global.afterEach = (hook, ...rest) => {
    if (typeof hook !== 'function') return addAfterEach(hook, ...rest);
    const apply = (target: typeof hook, self: unknown, args: unknown[]): unknown => {
      watcher.end();
      return Reflect.apply(target, self, args);
    };
    return addAfterEach(new Proxy(hook, { apply }), ...rest);
  };
}
