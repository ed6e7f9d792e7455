import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import axios from 'axios';
import { packagesToReload } from '../../../harness/runners/app/stateful-packages';
import { saveAxiosInterceptors } from '../../../harness/runners/vitest/axios-state';
import { ROOT, workspace } from '../../cli/workspace';

// It finds its package.json from its place in `dist`.
const { findAppRunner } = require(join(ROOT, 'dist/harness/runners/app/app-runner'));

const manifest = (name: string, fields: object = {}) => ({
  [`node_modules/${name}/package.json`]: JSON.stringify({ name, version: '1.0.0', ...fields }),
  [`node_modules/${name}/index.js`]: '',
});

describe('the runner that loads an app', () => {
  const vitest = { ...manifest('vitest', { version: '4.0.0' }), 'package.json': '{}', 'vite.config.js': '' };
  const choose = (files: Record<string, string>) => findAppRunner(workspace(files), workspace(), undefined, []);

  test("is given Vite's configuration only if Vitest's could not load the app", () => {
    expect(choose({ ...vitest, 'vitest.config.js': 'test: { testTimeout: 1 }' }).args).toEqual([
      '--config',
      'vite.config.js',
    ]);
    expect(choose({ ...vitest, 'vitest.config.js': "import base from './vite.config'" }).args).toEqual([]);
  });

  test("for Create React App is a newer Jest, with the app's preset and baseUrl", () => {
    const { kind, args } = choose({
      'package.json': JSON.stringify({ scripts: { test: 'react-scripts test' } }),
      'jsconfig.json': '{ "compilerOptions": {\n"baseUrl": "src" } }',
      ...{
        ...manifest('react-scripts'),
        ...manifest('babel-preset-react-app'),
        ...manifest('jest', { version: '27.5.1' }),
      },
    });
    const config = readFileSync(args[1], 'utf8');
    expect([kind, config]).toEqual([
      'jest',
      expect.stringMatching(/"modulePaths":\["[^"]*src"\].*babel-preset-react-app/),
    ]);
  });

  test('is asked for if the project has none', () => {
    expect(() => choose({ 'package.json': '{}' })).toThrow(
      /Nothing in .* can load the app.*npm install --save-dev vitest/,
    );
  });
});

test('a package that holds state is loaded anew, with those that have it as a peer', () => {
  const dependencies = { i18next: '*', 'react-i18next': '*', lodash: '*', store: '*' };
  const root = workspace({
    'package.json': JSON.stringify({ dependencies }),
    ...manifest('react-i18next', { peerDependencies: { i18next: '*' } }),
  });
  expect(packagesToReload(root, ['store']).sort()).toEqual(['i18next', 'react-i18next', 'store']);
});

test("Jest is given a package's build for browsers, unless that is an ES module", () => {
  const resolve = require(join(ROOT, 'dist/harness/runners/jest/browser-resolver'));
  const root = workspace({
    ...manifest('agent', { browser: { './index.js': './client.js', http: false } }),
    'node_modules/agent/client.js': 'module.exports = 1;',
    ...manifest('modern', { browser: './client.js' }),
    'node_modules/modern/client.js': 'export default 1;',
  });
  const paths = ['agent', 'modern'].map((name) =>
    resolve(join(root, 'node_modules', name), { defaultResolver: require.resolve }),
  );
  expect(paths).toEqual(['agent/client.js', 'modern/index.js'].map((path) => join(root, 'node_modules', path)));
});

test("axios keeps the interceptors from before a run, and loses the run's own", async () => {
  const client = axios.create({ adapter: async (config) => ({ data: config.url }) });
  const append = (text: string) => client.interceptors.request.use((config) => ({ ...config, url: config.url + text }));
  append('/outer');
  const restore = saveAxiosInterceptors(
    new Map([['/app/node_modules/axios/index.js', { exports: { default: client } }]]),
  );
  append('/run');
  restore();
  expect((await client.get('')).data).toBe('/outer');
});
