// What a new user gets from npm today. That needs a recent Node: the one in NEWEST_NODE, or else this one. On an older
// Node, the last releases that run there stand in. With FROM_GIT set, the package comes from git and not a tarball.
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { workspace } from '../cli/workspace';
import { expectRaceFound, gitUrl, RACE_FOR_VITEST, succeed, tarball, useNode } from './sources';

const { NEWEST_NODE, FROM_GIT } = process.env;
const [TEMPLATE, ...TOOLS] =
  NEWEST_NODE || Number.parseInt(process.versions.node, 10) >= 24
    ? ['create-vite@latest', 'vitest@latest', 'msw@latest']
    : ['create-vite@8.3.0', 'vitest@4', 'msw@2'];

const OWN_SPEC = `import { HttpResponse, http } from 'msw';
  import { screen, simulate } from 'react-interleave';
  import { expect, test } from 'vitest';
  import App from './App';
  test('counts', async () => {
    await simulate(async (sim) => {
      await sim.render(<App />, { strict: true });
      await sim.dblClick(screen.getByRole('button'));
      expect(screen.getByRole('button').textContent).toMatch(/count is 2/i);
    });
  }, 60_000);
  test('asks MSW', async () => {
    await simulate(async (sim) => {
      sim.http(http.get('/users/:id', ({ params }) => HttpResponse.json({ id: params.id })));
      const user = fetch('/users/7').then((response) => response.json());
      await sim.settle();
      expect(await user).toEqual({ id: '7' });
    });
  }, 60_000);`;

const PLAIN_TEST = `// @vitest-environment jsdom
  import { cleanup, fireEvent, render, screen } from '@testing-library/react';
  import { HttpResponse, http } from 'msw';
  import { setupServer } from 'msw/node';
  import { useState } from 'react';
  import { afterAll, afterEach, beforeAll, test, vi } from 'vitest';
  const server = setupServer(http.get('https://shop.test/:query', ({ params }) => HttpResponse.text('found ' + params.query)));
  beforeAll(() => server.listen());
  afterEach(cleanup);
  afterAll(() => server.close());
  function Search({ search }) {
    const [result, setResult] = useState('');
    return <><input onChange={(event) => search(event.target.value).then(setResult)} /><p>{result}</p></>;
  }
  async function searchTwice(search) {
    render(<Search search={search} />);
    for (const value of ['a', 'ab']) fireEvent.change(screen.getByRole('textbox'), { target: { value } });
    await screen.findByText('found ab');
  }
  test('behind vi.fn', () => searchTwice(vi.fn(async (query) => 'found ' + query)));
  test('behind MSW', () => searchTwice(async (query) => (await fetch('https://shop.test/' + query)).text()));`;

const parent = workspace();
const app = join(parent, 'app');

beforeAll(async () => {
  if (NEWEST_NODE) useNode(NEWEST_NODE);
  const source = await (FROM_GIT ? gitUrl() : tarball());
  await succeed(parent, ['npx', '--yes', TEMPLATE as string, 'app', '--template', 'react-ts', '--no-interactive']);
  await succeed(app, ['npm', 'install', '--save-dev', source, '@testing-library/react', ...TOOLS]);
  expect(await succeed(app, ['npx', 'interleave', 'init'])).toContain('Created src/interleave.test.tsx');
});

test("init's spec passes on two targets, and is the same on both", async () => {
  expect(await succeed(app, ['npx', 'interleave', 'test', '--react', '18,19'])).toMatch(
    /^PASS +React 18\S+ +1 passed, 0 failed\nPASS +React 19\S+ +1 passed, 0 failed$/m,
  );
  const output = await succeed(app, ['npx', 'interleave', 'upgrade', '--from', '18', '--to', '19']);
  expect(output).toContain('1 test: 1 same');
  expect(output).not.toContain('no render recorded');
});

test("then plain Vitest has the app's own React, finds a race, and serves MSW's handlers; the app still builds", async () => {
  writeFileSync(join(app, 'src/App.test.tsx'), OWN_SPEC);
  writeFileSync(join(app, 'src/race.test.tsx'), RACE_FOR_VITEST);
  expect(await succeed(app, ['npx', 'vitest', 'run', 'src/interleave', 'src/App'])).toMatch(/Tests +3 passed/);
  await succeed(app, ['npm', 'run', 'build']);
  await expectRaceFound(app, ['npx', 'vitest', 'run', 'src/race'], '19');
});

test("a hunt finds a race behind a vi.fn, and one behind MSW's server", async () => {
  writeFileSync(join(app, 'src/plain.test.jsx'), PLAIN_TEST);
  const output = await succeed(app, ['npx', 'interleave', 'hunt', '--fail-on', 'none', 'src/plain']);
  expect(output).toContain('2 tests: 2 race');
});

test('the catalogue plays, though the app has no Jest', async () => {
  expect(existsSync(join(app, 'node_modules/jest'))).toBe(false);
  const output = await succeed(app, ['npx', 'interleave', 'scenarios', 'effects/timers', '--react', '19']);
  expect(output).toMatch(/on 1 target: [1-9]\d* passed, 0 failed/);
});
