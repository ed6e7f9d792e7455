import { cpSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { workspace } from '../cli/workspace';
import { expectRaceFound, RACE, RACE_FOR_VITEST, run, succeed, tarball } from './sources';

let packed: string;

beforeAll(async () => {
  packed = await tarball();
});

describe('the tarball', () => {
  test('passes publint', async () => {
    expect(await succeed(workspace(), ['npx', '--yes', 'publint@0.3.25', '--strict', packed])).not.toMatch(
      /Errors|Warnings/,
    );
  });

  test('has types that resolve in every mode', async () => {
    expect(await succeed(workspace(), ['npx', '--yes', '@arethetypeswrong/cli@0.18.5', packed])).toContain(
      'No problems found',
    );
  });
});

describe('in a CommonJS project with Jest 29, babel-jest and React 18', () => {
  const project = workspace({ 'src/race.test.jsx': RACE });

  beforeAll(async () => {
    cpSync(join(__dirname, 'fixtures/project'), project, { recursive: true });
    const packages = [
      'jest@29.7.0',
      'react@18.3.1',
      'react-dom@18.3.1',
      '@babel/preset-react@7',
      '@babel/preset-env@7',
    ];
    await succeed(project, ['npm', 'install', packed, ...packages]);
  });

  test('a planted race is found', () => expectRaceFound(project, ['npx', 'jest', 'race'], '18.3.1'));

  test("interleave test keeps the project's transform, mapper, mock and set-up file", async () => {
    const { code, stdout, stderr } = await run(project, ['npx', 'interleave', 'test', '--react', '17,19', 'counter']);
    expect(stderr).not.toContain('●');
    expect(stdout).toBe('\nPASS  React 17.0.2  1 passed, 0 failed\nPASS  React 19.3.1  1 passed, 0 failed\n');
    expect(code).toBe(0);
  });

  test('the catalogue plays from inside node_modules', async () => {
    const output = await succeed(project, ['npx', 'interleave', 'scenarios', '--react', '17']);
    expect(output).toMatch(/on 1 target: [1-9]\d+ passed, 0 failed/);
  });

  test('it brings no Vitest, and no React or Testing Library of its own', async () => {
    const copies = async (name: string) => JSON.parse(await succeed(project, ['npm', 'query', `#${name}`])).length;
    expect(await Promise.all(['vitest', 'react', 'react-dom', '@testing-library/dom'].map(copies))).toEqual([
      0, 1, 1, 1,
    ]);
  });

  test('require and import give the same names', async () => {
    const script = `for (const entry of ['react-interleave', 'react-interleave/jest', 'react-interleave/vitest']) {
      import(entry).then((imported) => {
        const names = Object.keys(require(entry));
        console.log(entry, names.length > 0, names.filter((name) => imported[name] !== require(entry)[name]));
      });
    }`;
    const lines = (await succeed(project, ['node', '--eval', script])).trim().split('\n');
    expect(lines.sort()).toEqual([
      'react-interleave true []',
      'react-interleave/jest true []',
      'react-interleave/vitest true []',
    ]);
  });
});

describe('in a fresh Vite app', () => {
  const parent = workspace();
  const app = join(parent, 'app');

  beforeAll(async () => {
    await succeed(parent, ['npx', '--yes', 'create-vite@8.3.0', 'app', '--template', 'react-ts', '--no-interactive']);
    await succeed(app, ['npm', 'install', '--save-dev', packed, 'vitest@4']);
  });

  test('init adds a spec that passes, and the app still type-checks and builds', async () => {
    expect(await succeed(app, ['npx', 'interleave', 'init'])).toContain('Created src/interleave.test.tsx');
    const own = `import { screen, simulate } from 'react-interleave';
      import { expect, test } from 'vitest';
      import App from './App';
      test('counts', async () => {
        await simulate(async (sim) => {
          await sim.render(<App />, { strict: true });
          await sim.dblClick(screen.getByRole('button'));
          expect(screen.getByRole('button').textContent).toMatch(/count is 2/i);
        });
      }, 60_000);`;
    writeFileSync(join(app, 'src/App.test.tsx'), own);
    writeFileSync(join(app, 'src/race.test.tsx'), RACE_FOR_VITEST);
    expect(await succeed(app, ['npx', 'vitest', 'run', 'src/interleave', 'src/App'])).toMatch(/Tests +2 passed/);
    await succeed(app, ['npm', 'run', 'build']);
    await expectRaceFound(app, ['npx', 'vitest', 'run', 'src/race'], '19');
  });

  test('the catalogue plays, though the app has no Jest', async () => {
    expect(existsSync(join(app, 'node_modules/jest'))).toBe(false);
    const output = await succeed(app, ['npx', 'interleave', 'scenarios', 'effects/timers', '--react', '19']);
    expect(output).toMatch(/on 1 target: [1-9]\d* passed, 0 failed/);
  });
});
