// Jest 27 is the one in Create React App. It reads no `exports`, and its jsdom 16 has no `crypto`.
import { workspace } from '../cli/workspace';
import { expectRaceFound, RACE, run, succeed, tarball } from './sources';

const MANIFEST = {
  private: true,
  jest: { testEnvironment: 'jsdom' },
  babel: { presets: ['@babel/preset-env', ['@babel/preset-react', { runtime: 'automatic' }]], targets: { node: 20 } },
  devDependencies: {
    '@babel/preset-env': '7',
    '@babel/preset-react': '7',
    '@testing-library/react': '12',
    jest: '27.5.1',
    react: '17',
    'react-dom': '17',
  },
};

const PLAIN_TEST = `import { fireEvent, render, screen } from '@testing-library/react';
  import { useState } from 'react';
  function Search({ search }) {
    const [result, setResult] = useState('');
    return <label><input onChange={(event) => search(event.target.value).then(setResult)} />{result}</label>;
  }
  test('shows the last result', async () => {
    render(<Search search={jest.fn(async (query) => 'found ' + query)} />);
    for (const value of ['a', 'ab']) fireEvent.change(screen.getByRole('textbox'), { target: { value } });
    await screen.findByText('found ab');
  });`;

const cwd = workspace({
  'package.json': JSON.stringify(MANIFEST),
  'plain.test.js': PLAIN_TEST,
  'race.test.js': `/** @jest-environment react-interleave/jest */\n${RACE}`,
});

beforeAll(async () => {
  await succeed(cwd, ['npm', 'install', '--save-dev', await tarball()]);
});

test('a hunt finds a race, and an upgrade plays the same test on the loop', async () => {
  const { code, output } = await run(cwd, ['npx', 'interleave', 'hunt', 'plain']);
  expect([code, output]).toEqual([1, expect.stringContaining('1 test: 1 race')]);

  const upgrade = ['upgrade', '--to', '16', '--scheduling', 'browser', '--fail-on', 'none', 'plain'];
  expect(await succeed(cwd, ['npx', 'interleave', ...upgrade])).toMatch(/1 test: 1 (same|changed)/);
});

test('a scenario finds its race', () => expectRaceFound(cwd, ['npx', 'jest', 'race'], '17'));
