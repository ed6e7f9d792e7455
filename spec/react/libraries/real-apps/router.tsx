import { check, screen } from 'react-interleave';
import { loadPackages } from 'react-interleave/packages';

/** An optimistic toggle. 7.15.0 changes a Map of fetchers that a render which React has paused still holds. */
function toggling(version) {
  const { createMemoryRouter, RouterProvider, useFetcher, useLoaderData } = loadPackages({ 'react-router': version })(
    'react-router',
  );
  function Toggle() {
    const fetcher = useFetcher();
    const stored = useLoaderData();
    return (
      <button onClick={() => fetcher.submit({ on: 'yes' }, { method: 'post' })}>
        {fetcher.formData?.get('on') ?? stored}
      </button>
    );
  }
  return async (sim) => {
    let on = 'no';
    const [loader, action] = [sim.service('load', () => on), sim.service('save', () => (on = 'yes'))];
    const routes = [{ id: 'root', path: '/', loader, action, Component: Toggle }];
    await sim.render(
      <RouterProvider router={createMemoryRouter(routes, { hydrationData: { loaderData: { root: on } } })} />,
    );
    await sim.click(() => screen.getByRole('button'));
    await sim.settle();
    expect(sim.trace.commits.map(({ text }) => text).join(' ')).not.toContain('yes no');
  };
}

const [buggy, fixed] = ['7.15.0', '7.15.1'].map(toggling);
test('react-router 7.15.0 flickers after a paused render, and 7.15.1 does not', async () => {
  const { failure } = await check(buggy);
  expect(failure.headline).toContain('React paused in the middle of a render');
  expect((await check(fixed, { maxRuns: 25 })).failure?.report).toBeUndefined();
});
