import { simulate } from 'react-interleave';
import { failureOf } from '../../support';

const watch = (sim) =>
  sim.run('observe', () => {
    const tell = ([{ isIntersecting }]) => sim.log(isIntersecting, 'at', sim.now);
    new IntersectionObserver(tell).observe(document.body);
  });

test('the predicate is asked again in each frame, whatever it depends on', () =>
  simulate(async (sim) => {
    let scrolled = false;
    await sim.inView(() => scrolled && sim.now < 200);
    await watch(sim);
    await sim.advance(50);
    scrolled = true;
    await sim.settle();
    await sim.advance(1000);
    expect([sim.logs, sim.now]).toEqual([['false at 16', 'true at 64', 'false at 224'], 1064]);
  }));

test('an observer from before the call hears of changes only after it', () =>
  simulate(async (sim) => {
    await watch(sim);
    await sim.settle();
    await sim.run('hide', () => (document.body.hidden = true));
    await sim.settle();
    expect(sim.logs).toEqual(['true at 16']);
    await sim.inView(() => true);
    await sim.settle();
    expect(sim.logs).toEqual(['true at 16', 'false at 32']);
  }));

test("it takes the place of a project's mock, for the run", async () => {
  const mock = (globalThis.IntersectionObserver = jest.fn());
  await simulate(async (sim) => {
    await sim.inView(() => true);
    await watch(sim);
    await sim.settle();
    expect(sim.logs).toHaveLength(1);
  });
  expect(IntersectionObserver).toBe(mock);
  delete globalThis.IntersectionObserver;
});

test.each([
  [true, 'sim.inView needs a function of an element'],
  [async () => true, 'sim.inView needs a predicate that is not async'],
  [() => expect(1).toBe(2), 'toBe'],
])('a predicate %p fails the run', async (predicate, message) => {
  const error = await failureOf(async (sim) => {
    await sim.inView(predicate);
    await watch(sim);
    await sim.settle();
  });
  expect(error.message).toContain(message);
});
