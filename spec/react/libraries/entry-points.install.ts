import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { workspace } from '../../cli/workspace';
import { succeed, tarball } from '../../package/sources';

const SPEC = readFileSync(join(__dirname, 'fixtures/entry-points.tsx'), 'utf8');
const ALL_PASS = /Tests:? +5 passed/;
const SWC = ['@swc/jest', { jsc: { parser: { syntax: 'typescript', tsx: true } } }];

const tsconfig = (file: string, types: string[]): string =>
  JSON.stringify({
    compilerOptions: { module: 'preserve', target: 'es2022', jsx: 'react', strict: true, skipLibCheck: true, types },
    files: [file],
  });

const project = workspace({
  'package.json': JSON.stringify({
    devDependencies: {
      react: '17.0.2',
      'react-dom': '17.0.2',
      jest: '30',
      vitest: '4',
      typescript: '5',
      '@swc/core': '1',
      '@swc/jest': '0.2',
      '@types/jest': '30',
      '@types/react': '17',
    },
    jest: { testEnvironment: 'react-interleave/jest', transform: { '\\.tsx$': SWC } },
  }),
  'vitest.config.mjs': `import { interleave } from 'react-interleave/vitest';
    export default { plugins: [interleave()], test: { include: ['*.vitest.tsx'] } };`,
  'entries.test.tsx': SPEC,
  'entries.vitest.tsx': `import { expect, test } from 'vitest';\n${SPEC}`,
  'entries.globals.tsx': `import { expect, test } from '@jest/globals';\n${SPEC}`,
  'jest.json': tsconfig('entries.test.tsx', ['jest']),
  'vitest.json': tsconfig('entries.vitest.tsx', []),
  'globals.json': tsconfig('entries.globals.tsx', []),
  'plain.test.tsx': `import * as React from 'react';
    import { simulate } from 'react-interleave';
    test('plain', () => simulate(async (sim) => expect((await sim.render(<p>a</p>)).container.textContent).toBe('a')));`,
  'own.test.tsx': `import Adapter from '@wojtekmaj/enzyme-adapter-react-17';
    import * as enzyme from 'enzyme';
    import * as React from 'react';
    import { simulate } from 'react-interleave';
    import { mount } from 'react-interleave/enzyme';
    enzyme.configure({ adapter: new Adapter() });
    test('own', async () => {
      await simulate(async (sim) => expect(await mount(sim, <p />)).toBeInstanceOf(enzyme.ReactWrapper));
      expect(enzyme.mount(<p>after</p>).text()).toBe('after');
    });`,
});

beforeAll(async () => void (await succeed(project, ['npm', 'install', await tarball()])));

test('a project that uses none of them installs neither enzyme nor the test renderer', async () => {
  const cache = workspace();
  const interleave = ['env', `INTERLEAVE_CACHE=${cache}`, 'npx', 'interleave'] as const;
  await succeed(project, [...interleave, 'test', '--react', '17', 'plain']);
  await succeed(project, [...interleave, 'scenarios', 'pairs-game', '--react', '17']);
  expect(readdirSync(cache).sort()).toEqual([expect.stringMatching(/^react-dom-17/), 'staging']);
  expect(await succeed(project, ['npm', 'ls', '--all', '--parseable'])).not.toMatch(/enzyme|react-test-renderer/);
});

test.each([
  [['npx', 'jest', 'entries']],
  [['npx', 'vitest', 'run']],
  [['npx', 'interleave', 'test', '--react', '18', 'entries']],
] as const)('each entry point works under %j', async (command) => {
  expect(await succeed(project, command)).toMatch(ALL_PASS);
});

test.each(['jest.json', 'vitest.json', 'globals.json'])('the types hold with %s', async (config) => {
  expect(await succeed(project, ['npx', 'tsc', '--noEmit', '--project', config])).toBe('');
});

test('the catalogue plays its libraries, though the project has none of them', async () => {
  const output = await succeed(project, ['npx', 'interleave', 'scenarios', 'libraries', '--react', '16']);
  expect(output).toContain('8 scenarios on 1 target: 8 passed');
});

test("a project's own enzyme makes the wrappers, and still works after the run", async () => {
  const packages = ['enzyme@3.11.0', 'cheerio@1.0.0-rc.12', '@wojtekmaj/enzyme-adapter-react-17@0.8.0'];
  await succeed(project, ['npm', 'install', ...packages]);
  expect(await succeed(project, ['npx', 'jest', 'own', 'entries'])).toMatch(/Tests: +6 passed/);
});
