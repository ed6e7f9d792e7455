import { join } from 'node:path';
import { findRunner } from '../../harness/runners/find-runner';
import { withModules, workspace } from '../cli/workspace';

const both = { devDependencies: { jest: '*', vitest: '*' } };
const project = (manifest: object, files = {}): string =>
  withModules(workspace({ 'package.json': JSON.stringify(manifest), 'src/app.js': '', ...files }));

test.each([
  [
    'Vitest',
    'its dependency, beside a stale configuration',
    { devDependencies: { vitest: '*' } },
    { 'jest.config.js': '' },
    [],
  ],
  ['Vitest', 'the test script', { ...both, scripts: { test: 'tsc && vitest run' } }, { 'jest.config.js': '' }, []],
  ['Jest', "Create React App's script", { ...both, scripts: { test: 'react-scripts test' } }, {}, []],
  ['Jest', 'the only configuration', { ...both, jest: {} }, { 'vite.config.ts': 'export default {}' }, []],
  ['Vitest', "the tests in Vite's configuration", both, { 'vite.config.ts': 'export default { test: {} }' }, []],
  ['Vitest', 'the configuration that is named', { ...both, jest: {} }, {}, ['--config', 'jest/vitest.unit.ts']],
  [
    'Jest',
    'its being set up for this package',
    { ...both, scripts: { test: 'vitest' }, jest: { testEnvironment: 'react-interleave/jest' } },
    { 'vitest.config.js': '' },
    [],
  ],
  ['Jest', 'default, where both are merely within reach', {}, {}, []],
])('%s is chosen by %s', (name, _, manifest, files, args) => {
  expect(findRunner(join(project(manifest, files), 'src'), undefined, args).name).toBe(name);
});

test('--runner settles a doubt', () => {
  const cwd = project(both, { 'jest.config.js': '', 'vitest.config.js': '' });
  expect(() => findRunner(cwd)).toThrow('Choose one with --runner');
  expect(findRunner(cwd, 'vitest').name).toBe('Vitest');
});

test('one that is missing or too old is refused, with the remedy', () => {
  expect(() => findRunner(workspace(), 'vitest')).toThrow('npm install --save-dev vitest');
  const old = workspace({ 'node_modules/vitest/package.json': '{ "version": "2.1.9" }' });
  expect(() => findRunner(old)).toThrow(
    'Vitest 2.1.9 is too old to run its tests on another React. Update it to 3.2.0',
  );
});
