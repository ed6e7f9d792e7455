import { interleave } from '../../cli/workspace';
import { project } from './habits';

// Each test's name starts with the verdict that it must get. A race's name ends with the requests that its headline names.
const BOTH = `import { fireEvent, render, screen, waitFor } from '@testing-library/react';
import { useId, useState } from 'react';
import { setQuantity } from './actions';
import { Search } from './app';
import { setCount } from './client';

MOCKS.mock('./actions', () => ({ setQuantity: MOCKS.fn(async (next) => next) }));
MOCKS.mock('./client', () => ({ setCount: MOCKS.fn(async (next) => next) }));

const loadedMs = Date.now();
const answer = async (query) => 'found ' + query;
const Field = () => <hr id={useId()} />;
const idNumber = () => Number(/\\d+/.exec(render(<Field />).container.firstChild.id)[0]);
async function race(search = MOCKS.fn(answer)) {
  render(<Search search={search} />);
  for (const value of ['a', 'ab']) fireEvent.change(screen.getByRole('textbox'), { target: { value } });
  await screen.findByText('found ab');
}
async function addTwice(save) {
  let clicks = 0;
  function Counter() {
    const [saved, setSaved] = useState(0);
    return <button onClick={() => save(++clicks).then(setSaved)}>{saved}</button>;
  }
  render(<Counter />);
  for (const _ of [1, 2]) fireEvent.click(screen.getByRole('button'));
  await waitFor(() => expect(screen.getByRole('button').textContent).toBe('2'));
}
afterEach(() => MOCKS.useRealTimers());

test('race: each run has the first id, search#2', () => (expect(idNumber()).toBe(0), race()));
test('failing: it uses an id too', () => expect(idNumber()).toBe(-1));
test('race: ids count on from the tests before, search#2', () => (expect(idNumber()).toBe(2), race()));
test('race: it is today, search#2', () => {
  expect(Date.now() - loadedMs).toBeGreaterThanOrEqual(0);
  expect(Date.now() - loadedMs).toBeLessThan(3_600_000);
  return race();
});
test('race: its call gives no name, so it has that of its variable, lookUp#2', () => {
  const lookUp = MOCKS.fn();
  lookUp.mockImplementation(answer);
  return race((query) => lookUp.call(null, query));
});
test('race: a mocked fetch, GET /search#2', () => {
  const { fetch: real } = globalThis;
  globalThis.fetch = MOCKS.fn(async (url) => answer(url.split('=')[1]));
  return race((query) => fetch('/search?q=' + query)).finally(() => (globalThis.fetch = real));
});
test('race: behind withImplementation, search#2', () => {
  const search = MOCKS.fn();
  return search.withImplementation(answer, () => race(search));
});
test('steady: getMockImplementation gives what was given', () => expect(MOCKS.fn(answer).getMockImplementation()).toBe(answer));
test('steady: server actions are answered in order', () => addTwice(setQuantity));
test('race: other modules are not, save#2', () => addTwice(setCount));
`;

const JEST_ONLY = `
test('race: legacy fake timers, search#2', () => (jest.useFakeTimers({ legacyFakeTimers: true }), race()));
test('race: a generator, search#2', function* () {
  yield race();
});
describe('', () => {
  let hasRun = false;
  beforeEach(() => void (hasRun = true));
  test.concurrent('steady: a concurrent test has no beforeEach', async () => expect(hasRun).toBe(false));
});`;

test.each([
  ['jest', BOTH.replaceAll('MOCKS', 'jest') + JEST_ONLY, 13],
  ['vitest', BOTH.replaceAll('MOCKS', 'vi'), 10],
])(
  'under %s, a hunt plays each kind of test and mock, and gives requests their names',
  async (runner, source, count) => {
    const cwd = project(runner, {
      'features.test.jsx': source,
      'actions.js': "// Runs on the server.\n'use strict';\n'use server';\nexport async function setQuantity() {}",
      'client.js': "export async function setCount() {\n  return 'use server';\n}",
    });
    const args = ['--runner', runner, '--as-written', '--runs', '8', '--json', '-', 'features'];
    const { tests } = JSON.parse((await interleave(['hunt', ...args], { cwd })).stdout);

    const isRight = ({ name, verdict, headline }) =>
      name.trim().startsWith(`${verdict}:`) &&
      (verdict !== 'race' || headline.includes(` ${name.split(', ').at(-1)} `));
    expect(
      tests
        .filter((test) => !isRight(test))
        .map(({ name, verdict, headline, reason }) => [name, verdict, headline ?? reason]),
    ).toEqual([]);
    expect(tests).toHaveLength(count);
  },
);
