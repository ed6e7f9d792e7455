import { simulate, target } from 'react-interleave';
import { loadPackages } from 'react-interleave/packages';

const release = target.major === 15 ? '5.1.2' : '8.1.3';
const load = loadPackages({ 'react-redux': release, redux: '4.2.1' });

test("loads the given release, on the test's React", () =>
  simulate(async (sim) => {
    const { Provider, connect } = load('react-redux');
    const Count = connect((count) => ({ count }))(({ count }) => <p>{count}</p>);
    const store = load('redux').createStore((count = 0, { type }) => count + Number(type === 'add'));
    await sim.render(<Provider store={store}>{<Count />}</Provider>);
    await sim.run('add', () => store.dispatch({ type: 'add' }));
    expect([document.body.textContent, load('react-redux/package.json').version]).toEqual(['1', release]);
    expect(load('react')).toBe(require('react'));
  }));

test.each([['redux'], [{}], [{ redux: '^5' }], [{ redux: 5 }], [{ '../redux': '5.0.1' }]])('refuses %j', (packages) => {
  expect(() => loadPackages(packages)).toThrow(/names with (exact )?versions/);
});

test('a package that was not named is not found', () => {
  expect(() => load('left-pad')).toThrow("Cannot find module 'left-pad'");
});
