import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { enzymeAdapterFor } from '../../../harness/react/libraries/releases';
import { ensurePackages } from '../../../harness/runners/targets/install';
import { project, upgrade } from './upgrade';

const HEAD = `const React = require('react');
const h = React.createElement;
const major = parseInt(React.version);
`;
const ONCE = ['--reruns', '0'];

test('a file that does not load or ends the process is reported, and the rest go on', async () => {
  const cwd = project({
    'loads.test.js': `require('react-dom/client'); test('needs a root', () => {});`,
    'exits.test.js': `${HEAD} test('exits', () => { if (major === 18) process.exit(3); });`,
    'never.test.js': `throw new Error('never loads');`,
    'fine.test.js': `${HEAD} test('fine', () => {}); (major === 18 ? test : test.skip)('new', () => {});`,
  });
  const { verdicts, test, report, code } = await upgrade('17', '18', [], { cwd });
  expect(verdicts).toEqual({
    'needs a root': 'fixed: an API that the older React lacks',
    exits: 'broken: cause unknown',
    '(the file itself)': 'failing',
    fine: 'same',
  });
  expect(test('needs a root')?.failure?.from).toContain("Cannot find module 'react-dom/client'");
  expect(test('exits')?.failure?.to).toContain("Jest's process ended while this file ran");
  expect(test('(the file itself)')).toMatchObject({
    file: 'never.test.js',
    failure: { to: expect.stringContaining('never loads') },
  });
  expect(report.notCompared).toEqual([{ name: 'new', file: 'fine.test.js', reason: 'it runs only on React 18' }]);
  expect(code).toBe(1);
});

test('a file is not blamed for what an earlier one left behind', async () => {
  // Jest starts with the larger file. The second sets off what the first has left in the process.
  const outside = `require('vm').runInThisContext('globalThis')`;
  const cwd = project({
    'first.test.js': `test('leaves', () => { ${outside}.trap = () => process.exit(3); }); // ${'.'.repeat(200)}`,
    'second.test.js': `test('innocent', () => ${outside}.trap?.());`,
  });
  const { verdicts } = await upgrade('18', '18', ['--no-cache'], { cwd });
  expect(verdicts).toEqual({ leaves: 'same', innocent: 'same' });
});

test('a test that differs from itself is unstable, even if it only alternates', async () => {
  const cwd = project({
    count: '',
    'a.test.js': `${HEAD} const fs = require('fs');
      const { render } = require('@testing-library/react');
      test('random', () => void render(h('p', null, Math.random())));
      test('alternates', () => {
        fs.appendFileSync('count', '.');
        render(h('p', null, fs.readFileSync('count').length % 2));
      });`,
  });
  const { report, code } = await upgrade('18', '19', [], { cwd });
  expect(report.tests.map(({ verdict }) => verdict)).toEqual(['unstable', 'unstable']);
  expect(report.tests[0]?.evidence).toMatch(/Two runs on React 19 differ\. One: page: <div><p>0\.\d+/);
  expect(code).toBe(0);
});

test('with --seed, random numbers are alike on both targets, and differ between tests', async () => {
  const cwd = project({
    'a.test.js': `${HEAD} const { render } = require('@testing-library/react');
      new Error('maps its stack').stack;
      const keys = [Math.random()];
      for (const name of ['twin', 'twin', 'other']) test(name, () => {
        const key = Math.random();
        expect(keys).not.toContain(key);
        render(h('p', null, keys.push(key), keys.join()));
      });`,
  });
  const { report } = await upgrade('16', '19', ['--seed', '1', ...ONCE], { cwd });
  expect(report.tests.map(({ verdict }) => verdict)).toEqual(['same', 'same', 'same']);
});

test('records under an environment of its own, reset modules, fake timers and mocks, and leaves the project alone', async () => {
  const shared = { transform: {}, resetModules: true, fakeTimers: { enableGlobally: true } };
  const cwd = project(
    {
      'environment.js': `module.exports = class extends require('jest-environment-node').TestEnvironment {};`,
      'reporter.js': `module.exports = class { onRunComplete() { require('fs').writeFileSync('junit.xml', ''); } };`,
      'a.test.js': `const { test, expect, jest: mocker } = require('@jest/globals');
        mocker.mock('fs');
        for (const extra of [0, 1]) test('twin', () => {
          const React = require('react');
          const Label = () => React.createElement('b', null, extra && React.version);
          const tree = require('react-test-renderer').create(React.createElement(Label));
          expect(tree.toJSON().type).toBe('b');
        });
        test('snapshot', () => expect(1).toMatchSnapshot());`,
    },
    {
      collectCoverage: true,
      reporters: ['default', './reporter.js'],
      projects: [
        { ...shared, displayName: 'own', testEnvironment: './environment.js', injectGlobals: false },
        { ...shared, displayName: 'dom', testEnvironment: 'jsdom' },
      ],
    },
  );
  const contents = (): string[] => [...readdirSync(cwd), readFileSync(join(cwd, 'package.json'), 'utf8')];
  const before = contents();
  const { report } = await upgrade('16', '17', ONCE, { cwd });
  expect(
    report.tests.map(({ project, name, verdict, renders }) => `${project} ${name} ${verdict} ${renders.to}`),
  ).toEqual(
    ['own', 'dom'].flatMap((name) => [`${name} twin same 1`, `${name} twin changed 1`, `${name} snapshot failing 0`]),
  );
  expect(report.tests[1]?.difference?.to.text).toBe('page: <b>17.0.2</b>');
  expect(contents()).toEqual(before);
});

test('a DOM Testing Library that is too old for the target is replaced', async () => {
  const cwd = project({
    'app/node_modules/@testing-library/dom/package.json': '{ "version": "6.16.0" }',
    'app/node_modules/@testing-library/dom/index.js': '',
    'app/a.test.js': `test('has screen', () => expect(require('@testing-library/dom').screen).toBeDefined());`,
  });
  expect((await upgrade('17', '18', ONCE, { cwd })).test('has screen')?.verdict).toBe('fixed');
});

describe('enzyme, configured with the adapter for 16 in a set-up file', () => {
  const files = {
    'setup.js': `require('enzyme').configure({ adapter: new (require('enzyme-adapter-react-16'))() });`,
    'a.test.js': `${HEAD} const { mount, shallow } = require('enzyme');
      class Lamp extends React.Component {
        state = { lit: 0 };
        twice = () => Promise.resolve().then(() => [1, 2].forEach((lit) => this.setState({ lit })));
        render() { return h('p', null, this.state.lit); }
      }
      test('mounts', () => expect(mount(h(Lamp)).text()).toBe('0'));
      test('shallow', () => expect(shallow(h(Lamp)).text()).toBe('0'));
      test('two updates', () => mount(h(Lamp)).instance().twice());
      test('no enzyme', () => {});`,
  };
  const inProject = (): string => {
    const modules = join(ensurePackages(enzymeAdapterFor(16, true)?.packages ?? {}), 'node_modules');
    return project(files, { setupFiles: ['./setup.js'], modulePaths: [modules] });
  };

  test('gets the adapter for 18', async () => {
    const { verdicts, test } = await upgrade('16', '18', ONCE, { cwd: inProject() });
    expect(verdicts).toEqual({
      mounts: 'same',
      shallow: 'same',
      'two updates': 'changed: automatic batching',
      'no enzyme': 'same',
    });
    expect(test('mounts')?.renders).toEqual({ from: 1, to: 1 });
  });

  test('on 19, breaks only the tests that use it', async () => {
    const { verdicts } = await upgrade('15', '19', ['-t', 'mounts|no enzyme', ...ONCE], { cwd: inProject() });
    expect(verdicts).toEqual({ mounts: 'broken: enzyme has no adapter for this React', 'no enzyme': 'same' });
  });
});
