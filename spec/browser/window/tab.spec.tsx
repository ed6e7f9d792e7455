import { check, screen, simulate } from 'react-interleave';

test('the tab is hidden, shown, and goes back and forward', () =>
  simulate(async (sim) => {
    document.addEventListener('visibilitychange', () => sim.log(document.visibilityState));
    addEventListener('popstate', () => sim.log(location.pathname));
    await sim.run('navigate', () => ['/one', '/two'].map((path) => history.pushState(null, '', path)));
    for (const step of ['hide', 'show', 'back', 'forward']) await sim[step]();
    expect(sim.logs).toEqual(['hidden', 'visible', '/one', '/two']);
  }));

test('a search tries both orders of the focus and the visibility', async () => {
  const seen = new Set();
  await check(async (sim) => {
    addEventListener('focus', () => seen.add(document.visibilityState));
    await sim.hide();
    await sim.show();
  });
  expect([...seen]).toEqual(['visible', 'hidden']);
});

test('a hidden tab comes to rest with a frame outstanding, and paints nothing', () =>
  simulate(async (sim) => {
    await sim.hide();
    await sim.render(<p>unseen</p>);
    await sim.run('ask', () => requestAnimationFrame(() => sim.log('frame')));
    await sim.settle();
    expect([sim.logs, sim.painted(), sim.now < 100]).toEqual([[], [], true]);
  }));

test('a run that ends hidden leaves the page visible', async () => {
  await simulate((sim) => sim.hide());
  expect([document.hidden, document.visibilityState]).toEqual([false, 'visible']);
});

test('a search does not press the back button before the app has made its entry', async () => {
  const { failure, skipped } = await check(async (sim) => {
    const load = sim.service('load', () => '/next');
    await sim.render(<button onClick={() => load().then((path) => history.pushState(null, '', path))}>go</button>);
    await sim.click(screen.getByRole('button'));
    await sim.back();
    await sim.settle();
    expect(location.pathname).toBe('/');
  });
  expect([failure?.report, skipped > 0]).toEqual([undefined, true]);
});
