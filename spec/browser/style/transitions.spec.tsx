import { explore, screen, simulate } from 'react-interleave';

async function start(sim, css, html = '<p></p>') {
  sim.transitions();
  for (const type of ['transitionend', 'animationiteration', 'animationend']) {
    document.addEventListener(type, () => sim.log(type, sim.now));
  }
  await sim.run('build', () => (document.body.innerHTML = `<style>${css}</style>${html}`));
}
const turnOn = (sim) => sim.run('turn on', () => document.querySelector('p').classList.add('on'));

test('a transition starts with a frame, and only the frames with events are moves', () =>
  simulate(async (sim) => {
    await start(sim, 'p { transition: opacity 1s } .on { opacity: 0 }');
    await turnOn(sim);
    await sim.settle();
    expect(sim.trace.moves.slice(2).map(({ atMs, label }) => `${atMs} ${label}`)).toEqual([
      '16 frame',
      '32 transitionrun of <p>',
      '1024 transitionend of <p>',
    ]);
  }));

test('nothing runs until the call, nor in the next run', async () => {
  const { getComputedStyle } = window;
  await simulate((sim) => start(sim, ''));
  expect([window.getComputedStyle, document.body.getAnimations]).toEqual([getComputedStyle, undefined]);
  await simulate(async (sim) => {
    const panel = (opacity) => (
      <p style={{ opacity, transition: 'opacity 1s' }} onTransitionEnd={() => sim.log('end')} />
    );
    await sim.render(panel(1));
    await sim.rerender(panel(0));
    await sim.settle();
    expect(sim.logs).toEqual([]);
  });
});

test('a spinner turns while time passes, and does not keep the page from resting', () =>
  simulate(async (sim) => {
    await start(sim, '@keyframes spin { to { rotate: 1turn } } p { animation: spin 1s infinite }');
    await sim.settle();
    expect(sim.now).toBeLessThan(100);
    await sim.advance(2100);
    expect(sim.logs).toEqual(['animationiteration 1024', 'animationiteration 2016']);
  }));

test.each([
  ['a calc of times', 'p { --t: 100ms; transition: opacity calc(var(--t) * 3 + (1s - 900ms) / 2) }', 368],
  ['a later longhand', 'p { transition: opacity 1s; transition-duration: 96ms }', 112],
  ['a layer', 'p { transition: opacity 96ms } @layer base { body p { transition-duration: 1s } }', 112],
  [':where and :not', 'p:not(#x) { transition: all 96ms } :where(body) p.on.on { transition: all 1s }', 112],
  ['a rule for a screen', '@media only screen { p { transition: opacity 96ms } }', 112],
  ['variables in a cycle', 'p { --a: var(--b); --b: var(--a); transition: opacity var(--a) }', undefined],
  ['a rule for a pseudo-element', 'p::before { transition: opacity 96ms }', undefined],
])('the duration from %s', (_, css, endMs) =>
  simulate(async (sim) => {
    await start(sim, `${css} .on { opacity: 0 }`);
    await turnOn(sim);
    await sim.settle();
    expect(sim.logs).toEqual(endMs ? [`transitionend ${endMs}`] : []);
  }),
);

test('a user, however quick, clicks only on a page that has been drawn', async () => {
  await explore(async (sim) => {
    await sim.run('wait', () => setTimeout(() => {}, 100));
    await start(sim, 'p { transition: opacity 50ms } :checked + p { opacity: 0 }', '<input type="checkbox"><p></p>');
    await sim.click(screen.getByRole('checkbox'));
    await sim.settle();
    expect(sim.logs).toHaveLength(1);
  });
});
