import { simulate } from 'react-interleave';

test('time passes only when the script says so, and a millisecond before an input or a reply', () =>
  simulate(async (sim) => {
    await sim.render(<input />);
    expect([sim.now, performance.now(), new Date().toISOString()]).toEqual([0, 0, '2025-01-01T12:00:00.000Z']);
    await sim.type(document.querySelector('input'), 'ab');
    sim.request('x');
    await sim.resolve('x');
    await sim.advance(100);
    expect([sim.now, performance.now(), Date.now() % 1000]).toEqual([103, 103, 103]);
    await sim.frame();
    expect(sim.now).toBe(112);
  }));

test('timers fire in order, with arguments, and a cleared one does not, even when it is due', () =>
  simulate(async (sim) => {
    setTimeout(sim.log, 20, 'late');
    setTimeout(() => clearTimeout(doomed), 10);
    const doomed = setTimeout(sim.log, 10, 'doomed');
    setTimeout(sim.log, '5', 'text delay');
    setTimeout(sim.log, 2 ** 32, 'overflow');
    await sim.advance(19);
    expect(sim.logs).toEqual(['overflow', 'text delay']);
    await sim.advance(1);
    expect(sim.logs.at(-1)).toBe('late');
  }));

test('the seventh nested zero timer waits 4 ms', () =>
  simulate(async (sim) => {
    const times = [];
    const again = () => times.push(sim.now) < 8 && setTimeout(again);
    setTimeout(again);
    await sim.settle();
    expect(times).toEqual([0, 0, 0, 0, 0, 0, 4, 8]);
  }));

test('settle waits for timers, frames and idle callbacks, but not for intervals or requests', () =>
  simulate(async (sim) => {
    setInterval(() => sim.log('tick'), 200);
    sim.request('never');
    setTimeout(() => requestAnimationFrame(() => requestIdleCallback(() => sim.log('idle'))), 300);
    await sim.settle();
    expect([sim.now, sim.logs, sim.pending()]).toEqual([321, ['tick', 'idle'], ['never#1']]);
  }));

test('settle gives a poll one minute', () =>
  simulate(async (sim) => {
    const poll = () => setTimeout(poll, 1000);
    poll();
    await sim.settle();
    expect(sim.now).toBe(60_000);
  }));

test('until stops when its predicate holds, and resolves to its value', () =>
  simulate(async (sim) => {
    let ticks = 0;
    setInterval(() => ticks++, 100);
    expect(await sim.until(() => ticks === 3 && 'three')).toBe('three');
    expect(sim.now).toBe(300);
  }));

test('a busy wait ends, and takes virtual time', () =>
  simulate(async (sim) => {
    await sim.run('spin', () => {
      const end = performance.now() + 20;
      while (performance.now() < end);
    });
    expect(sim.now).toBe(21);
  }));

test('a large render takes no time', () =>
  simulate(async (sim) => {
    const Row = () => <li />;
    await sim.render(
      <ul>
        {Array.from({ length: 3000 }, (_, key) => (
          <Row key={key} />
        ))}
      </ul>,
    );
    expect([sim.now, sim.commits(Row)]).toEqual([0, 3000]);
  }));

test('a scenario may await its own timer, a service, or real work', () =>
  simulate(async (sim) => {
    await new Promise((resolve) => setTimeout(resolve, 5000));
    expect(await sim.service('double', (n) => n * 2)(4)).toBe(8);
    await sim.run('start a timer', () => void setTimeout(() => sim.log('fired'), 10));
    await require('node:fs/promises').readFile(__filename);
    expect([sim.now, sim.logs]).toEqual([5002, []]);
  }));

test('randomness follows the seed', async () => {
  const draw = async (seed) => {
    const trace = await simulate(
      (sim) => sim.log(Math.random(), crypto.randomUUID(), [...crypto.getRandomValues(new Uint32Array(2))]),
      { seed },
    );
    return trace.logs[0].text;
  };
  expect(await draw(5)).toBe(await draw(5));
  expect(await draw(5)).not.toBe(await draw(6));
  expect(await draw(5)).toMatch(/^0\.\d+ [\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12} /);
});

test('a run has the time zone that it is given', async () => {
  const hour = async (timeZone) => (await simulate((sim) => sim.log(new Date().getHours()), { timeZone })).logs[0].text;
  expect([await hour('Asia/Tokyo'), await hour(undefined)]).toEqual(['21', '12']);
});

test('outside a run, timers, time and randomness are real', async () => {
  const captured = setTimeout;
  await simulate((sim) => sim.advance(10));
  await new Promise((resolve) => captured(resolve, 1));
  expect(new Date().getFullYear()).toBeGreaterThan(2025);
  expect(new Date()).toBeInstanceOf(Date);
  expect(typeof PointerEvent).toBe('undefined');
});

test("a run ignores Jest's fake timers, also in functions captured from them", async () => {
  jest.useFakeTimers();
  try {
    const captured = setTimeout;
    await simulate(async (sim) => {
      captured(() => queueMicrotask(() => sim.log(performance.now(), Date.now() % 1000)), 50);
      await sim.settle();
      expect(sim.logs).toEqual(['50 50']);
    });
    const later = jest.fn();
    setTimeout(later, 10);
    jest.advanceTimersByTime(10);
    expect(later).toHaveBeenCalled();
  } finally {
    jest.useRealTimers();
  }
});
