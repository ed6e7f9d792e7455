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
  expect(failure.report).toMatch(/^Race found.*setTimeout\(anonymous, 5000\) fired before save#1/);
});
