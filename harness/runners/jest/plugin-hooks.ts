// Under a plugin, this is the first of Jest's `setupFilesAfterEnv`. It tells the plugin when tests begin and end.
// biome-ignore-start lint/style/useNodejsImportProtocol: Jest before 27 does not know the prefix.
import { createRequire } from 'module';
import { runInThisContext } from 'vm';
// biome-ignore-end lint/style/useNodejsImportProtocol: as above.
import type { StartedPlugin } from '../worker-plugin';

const { plugin, join, allowTimeouts }: StartedPlugin = Reflect.get(global, Symbol.for('react-interleave.plugin'));
const hasGlobals = typeof beforeEach === 'function';
const runner = hasGlobals ? { beforeAll, beforeEach, afterEach, expect } : require('@jest/globals');
const addAfterEach: jest.Lifecycle = runner.afterEach;

const file = { project: Reflect.get(global, '__INTERLEAVE_PROJECT__'), path: runner.expect.getState().testPath };
join(file, true);
const outside: NodeJS.Process = runInThisContext('process');
const circus: typeof import('./circus') = outside.mainModule?.require(`${__dirname}/circus.js`);
runner.beforeAll(() => allowTimeouts(circus.timeoutsInFile(global)));
if (plugin.loaded) {
  const files: typeof import('./test-file') = outside.mainModule?.require(`${__dirname}/test-file.js`);
  const { requireActual, doMock }: typeof jest = typeof jest === 'undefined' ? runner.jest : jest;
  const testRequire = createRequire(file.path);
  const { resolve } = testRequire;
  const load = (request: string): unknown => requireActual(resolve(request));
  const mock = (request: string, make: () => unknown): void => void doMock(resolve(request), make);
  const actions: typeof import('../server-actions') = outside.mainModule?.require(`${__dirname}/../server-actions.js`);
  const list = actions.modulesNamedIn(file.path, testRequire);
  const describe = files.prepareJestFile({ global, expect: runner.expect, load, mock, list }, file);
  runner.beforeAll(() => {
    const loaded = describe();
    if (loaded) plugin.loaded?.(loaded);
  });
}
runner.beforeEach(() => plugin.begin?.(runner.expect.getState().currentTestName ?? ''));

// A record ends before the first hook that cleans up. Otherwise the way that each React unmounts would be a
// difference in every test. Jest's two runners call these hooks in opposite orders, so each one ends it.
addAfterEach(() => plugin.end?.());
if (hasGlobals) {
  global.afterEach = (hook, ...rest) => {
    if (typeof hook !== 'function') return addAfterEach(hook, ...rest);
    const apply = (target: typeof hook, self: unknown, args: unknown[]): unknown => {
      plugin.end?.();
      return Reflect.apply(target, self, args);
    };
    return addAfterEach(new Proxy(hook, { apply }), ...rest);
  };
}
