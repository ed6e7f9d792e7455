// The first of Jest's `setupFilesAfterEnv` under `interleave upgrade`. It tells the recorder where tests begin and end.
import type { TestBounds } from './recordings';

const bounds: TestBounds = Reflect.get(global, Symbol.for('react-interleave.recording'));
const hasGlobals = typeof beforeEach === 'function';
const runner = hasGlobals ? { beforeEach, afterEach, expect } : require('@jest/globals');
const addAfterEach: jest.Lifecycle = runner.afterEach;

bounds.join();
runner.beforeEach(() => {
  const { currentTestName, testPath } = (runner.expect as jest.Expect).getState();
  bounds.begin(currentTestName ?? '', testPath ?? '');
});

// A record ends before the first hook that cleans up. Otherwise the way that each React unmounts would be a
// difference in every test. Jest's two runners call these hooks in opposite orders, so each one ends it.
addAfterEach(() => bounds.end());
if (hasGlobals) {
  global.afterEach = (hook, ...rest) => {
    if (typeof hook !== 'function') return addAfterEach(hook, ...rest);
    const apply = (target: typeof hook, self: unknown, args: unknown[]): unknown => {
      bounds.end();
      return Reflect.apply(target, self, args);
    };
    return addAfterEach(new Proxy(hook, { apply }), ...rest);
  };
}
