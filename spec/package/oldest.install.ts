// The oldest release of each package that package.json and the docs allow, apart from Jest and the older Reacts.
import { workspace } from '../cli/workspace';
import { expectRaceFound, RACE_FOR_VITEST, succeed, tarball } from './sources';

const PACKAGES = [
  'vitest@3.2.0',
  'vite@6',
  'jsdom@26',
  'react@18.0.0',
  'react-dom@18.0.0',
  '@testing-library/dom@8.0.0',
  'msw@2.0.0',
  'enzyme@3.4.0',
  'cheerio@1.0.0-rc.3',
];

const MSW = `import { HttpResponse, http } from 'msw';
  import { simulate } from 'react-interleave';
  import { expect, test } from 'vitest';
  test('serves a handler', () => simulate(async (sim) => {
    sim.http(http.get('/users/:id', ({ params }) => HttpResponse.json({ id: params.id })));
    const user = fetch('/users/7').then((response) => response.json());
    await sim.settle();
    expect(await user).toEqual({ id: '7' });
  }));`;

const ENZYME = `import { useState } from 'react';
  import { simulate } from 'react-interleave';
  import { mount } from 'react-interleave/enzyme';
  import { expect, test } from 'vitest';
  function Counter() {
    const [count, setCount] = useState(0);
    return <button onClick={() => setCount(count + 1)}>{count}</button>;
  }
  test('mounts', () => simulate(async (sim) => {
    const wrapper = await mount(sim, <Counter />);
    await sim.click(wrapper.find('button').getDOMNode());
    expect(wrapper.text()).toBe('1');
  }));`;

const project = workspace({
  'package.json': JSON.stringify({ private: true, type: 'module' }),
  'vitest.config.js': `import { interleave } from 'react-interleave/vitest';
    export default { plugins: [interleave()], esbuild: { jsx: 'automatic' }, test: { testTimeout: 60_000 } };`,
  'race.test.jsx': RACE_FOR_VITEST,
  'msw.test.js': MSW,
  'enzyme.test.jsx': ENZYME,
});

beforeAll(async () => {
  await succeed(project, ['npm', 'install', '--save-exact', await tarball(), ...PACKAGES]);
});

test('a planted race is found', () => expectRaceFound(project, ['npx', 'vitest', 'run', 'race'], '18.0.0'));

test("MSW's handlers are served", async () => {
  expect(await succeed(project, ['npx', 'vitest', 'run', 'msw'])).toMatch(/Tests +1 passed/);
});

test("the project's enzyme mounts on React 16", async () => {
  expect(await succeed(project, ['npx', 'interleave', 'test', '--react', '16', 'enzyme'])).toContain(
    '1 passed, 0 failed',
  );
});
