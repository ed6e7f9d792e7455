import { check } from 'react-interleave';

const TICKERS = {
  'an interval': () => setInterval(() => {}, 50),
  'a timer that sets itself again': function tick() {
    setTimeout(tick, 7000);
  },
};

const WAITS = { settle: (sim) => sim.settle(), until: (sim, holds) => sim.until(holds) };

describe.each(Object.keys(WAITS))('in %s', (wait) => {
  test.each(Object.keys(TICKERS))('%s does not starve a reply, nor what the reply starts', async (ticker) => {
    let slowestMs = 0;
    const result = await check(async (sim) => {
      let closed = false;
      TICKERS[ticker]();
      sim
        .service('save', () => {})()
        .then(() => {
          slowestMs = Math.max(slowestMs, sim.now);
          setTimeout(() => (closed = true), 5000);
        });
      await WAITS[wait](sim, () => closed);
      expect(closed).toBe(true);
    });
    expect([result.failure?.report, result.exhausted]).toEqual([undefined, true]);
    expect(slowestMs).toBeGreaterThan(ticker === 'an interval' ? 1000 : 55_000);
  });
});

test('a long timeout can still come before the reply while an interval ticks', async () => {
  const { failure } = await check(async (sim) => {
    let timedOut = false;
    TICKERS['an interval']();
    const timer = setTimeout(() => (timedOut = true), 5000);
    sim
      .service('save', () => {})()
      .then(() => clearTimeout(timer));
    await sim.settle();
    expect(timedOut).toBe(false);
  });
  expect(failure.report).toMatch(/^Race found.*setTimeout\(ticking\.spec\.tsx:\d+, 5000\) fired before save#1/);
});

test('an animation that runs until the reply offers few schedules', async () => {
  const result = await check(async (sim) => {
    let frame = requestAnimationFrame(function spin() {
      frame = requestAnimationFrame(spin);
    });
    sim
      .service('load', () => {})()
      .then(() => cancelAnimationFrame(frame));
    await sim.settle();
  });
  expect(result).toMatchObject({ ok: true, runs: 31, exhausted: true });
});

test('an app that tries again for ever, more slowly each time, gets its reply', async () => {
  const scenario = async (sim) => {
    let loaded = false;
    const load = sim.service('load', () => true);
    const attempt = (waitMs) =>
      load().then(
        (value) => (loaded = value),
        () => setTimeout(attempt, waitMs, waitMs * 2),
      );
    attempt(3000);
    await sim.settle();
    expect(loaded).toBe(true);
  };
  expect(await check(scenario, { vary: ['faults'] })).toMatchObject({ ok: true, runs: 6, exhausted: true });
});
