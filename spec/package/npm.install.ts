import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { workspace } from '../cli/workspace';
import { expectRaceFound, RACE, run, succeed, tarball } from './sources';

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
