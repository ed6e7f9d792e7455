import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { workspace } from '../cli/workspace';
import { expectRaceFound, gitUrl, PNPM, RACE, RACE_FOR_VITEST, succeed } from './sources';

const REACT = { react: '19.3.1', 'react-dom': '19.3.1' };
const VITEST_CONFIG = `import { interleave } from 'react-interleave/vitest';
  export default { plugins: [interleave()], test: { include: ['*.vitest.jsx'] } };`;

describe('from git with npm, in a CommonJS project in TypeScript', () => {
  const compilerOptions = { module: 'node16', target: 'es2022', jsx: 'react-jsx', strict: true, isolatedModules: true };
  const project = workspace({
    'package.json': JSON.stringify({
      devDependencies: {
        ...REACT,
        jest: '30',
        'ts-jest': '29',
        typescript: '5',
        '@types/jest': '30',
        '@types/react': '19',
        '@types/react-dom': '19',
        vitest: '4',
      },
      scripts: { test: 'jest' },
      jest: { preset: 'ts-jest', testEnvironment: 'react-interleave/jest' },
    }),
    'tsconfig.json': JSON.stringify({ compilerOptions: { ...compilerOptions, types: ['jest'] } }),
    'race.test.tsx': RACE,
    'vitest.config.js': VITEST_CONFIG,
    'race.vitest.jsx': RACE_FOR_VITEST,
  });

  beforeAll(async () => void (await succeed(project, ['npm', 'install', '--save-dev', await gitUrl()])));

  test('ts-jest finds a planted race', () => expectRaceFound(project, ['npx', 'jest', 'race.test'], '19.3.1'));

  test('Vitest finds it', () => expectRaceFound(project, ['npx', 'vitest', 'run'], '19.3.1'));

  test("init adds a spec that passes, and all type-checks under node16, the package's declarations too", async () => {
    expect(await succeed(project, ['npx', 'interleave', 'init'])).toContain('Created interleave.test.tsx');
    expect(await succeed(project, ['npx', 'jest', 'interleave.test'])).toMatch(/Tests: +1 passed/);
    expect(await succeed(project, ['npx', 'tsc', '--noEmit'])).toBe('');
  });
});

describe('from git with pnpm, in a project of ES modules', () => {
  const project = workspace({
    'package.json': JSON.stringify({
      type: 'module',
      devDependencies: { ...REACT, jest: '30', '@babel/preset-react': '7', vitest: '4' },
      babel: { presets: ['@babel/preset-react'] },
      jest: { testEnvironment: 'react-interleave/jest', extensionsToTreatAsEsm: ['.jsx'] },
    }),
    'race.test.jsx': RACE,
    'vitest.config.js': VITEST_CONFIG,
    'race.vitest.jsx': RACE_FOR_VITEST,
  });

  beforeAll(async () => {
    const url = await gitUrl();
    writeFileSync(join(project, 'pnpm-workspace.yaml'), `onlyBuiltDependencies: ['react-interleave@${url}']\n`);
    await succeed(project, [...PNPM, 'add', '--save-dev', url]);
  });

  test('Jest, loading them natively, finds a planted race', () =>
    expectRaceFound(project, ['node', '--experimental-vm-modules', 'node_modules/jest/bin/jest.js'], '19.3.1'));

  test('Vitest finds it', () => expectRaceFound(project, ['npx', 'vitest', 'run'], '19.3.1'));
});
