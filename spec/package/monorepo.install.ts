import { join } from 'node:path';
import { workspace } from '../cli/workspace';
import { type Command, expectRaceFound, NPM, PNPM, RACE, RACE_FOR_VITEST, succeed, tarball } from './sources';

const SWC = ['@swc/jest', { jsc: { parser: { syntax: 'ecmascript', jsx: true } } }];
const react = (version: string) => ({ react: version, 'react-dom': version });

let packed: string;

beforeAll(async () => {
  packed = await tarball();
});

describe.each([
  ['npm', NPM],
  ['pnpm', PNPM],
])('in a monorepo of %s, with another React in each package', (_, manager: Command) => {
  let root: string;

  beforeAll(async () => {
    const own = { 'react-interleave': `file:${packed}` };
    root = workspace({
      'package.json': JSON.stringify({ private: true, workspaces: ['packages/*'] }),
      'pnpm-workspace.yaml': "packages: ['packages/*']\n",
      'packages/old/package.json': JSON.stringify({
        name: 'old',
        devDependencies: { ...own, ...react('17.0.2'), jest: '30', '@swc/core': '1', '@swc/jest': '0.2' },
        jest: { testEnvironment: 'react-interleave/jest', transform: { '\\.jsx$': SWC } },
      }),
      'packages/old/race.test.jsx': RACE,
      'packages/old/fresh.test.jsx': `import * as React from 'react';
        import { simulate } from 'react-interleave';
        test('shares React', () => simulate((sim) => expect(sim.fresh(() => require('react')).useState).toBe(React.useState)));`,
      'packages/new/package.json': JSON.stringify({
        name: 'new',
        type: 'module',
        devDependencies: { ...own, ...react('19.3.1'), vitest: '3.2' },
      }),
      'packages/new/vitest.config.js': `import interleave from 'react-interleave/vitest';
        export default { plugins: [interleave()] };`,
      'packages/new/race.test.jsx': RACE_FOR_VITEST,
    });
    await succeed(root, [...manager, 'install']);
  });

  test('Jest 30 and @swc/jest find a planted race', () =>
    expectRaceFound(join(root, 'packages/old'), ['npx', 'jest', 'race'], '17.0.2'));

  test("sim.fresh shares that package's React", async () => {
    expect(await succeed(join(root, 'packages/old'), ['npx', 'jest', 'fresh'])).toMatch(/Tests: +1 passed/);
  });

  test('Vitest 3 finds it', () => expectRaceFound(join(root, 'packages/new'), ['npx', 'vitest', 'run'], '19.3.1'));

  test('and does on another target', () =>
    expectRaceFound(join(root, 'packages/new'), ['npx', 'interleave', 'test', '--react', '18'], '18.3.1'));

  test('the catalogue plays', async () => {
    const command: Command = ['npx', 'interleave', 'scenarios', 'effects/timers', '--react', '19'];
    expect(await succeed(join(root, 'packages/old'), command)).toMatch(/on 1 target: [1-9]\d* passed, 0 failed/);
  });
});
