import { check, simulate } from 'react-interleave';
import { failureOf } from '../../support';

test('settle leaves the excepted requests unanswered, by id or by name, also those made on the way', () =>
  simulate(async (sim) => {
    const [load, save] = ['load', 'save'].map((name) => sim.service(name, () => {}));
    await sim.run('ask', () => void Promise.all([load(), load().then(() => save()), save()]));
    await sim.settle({ except: ['load#1', 'save'] });
    expect(sim.pending()).toEqual(['load#1', 'save#1', 'save#2']);
    await sim.settle({ except: { id: 'save#2' } });
    expect(sim.pending()).toEqual(['save#2']);
  }));

test('timers fire while a request is excepted, up to maxMs', () =>
  simulate(async (sim) => {
    sim.http(() => ({}));
    await sim.run('ask', () => {
      fetch('/rows?page=1');
      for (const ms of [100, 900]) setTimeout(() => sim.log(ms), ms);
    });
    const startMs = sim.now;
    await sim.settle({ except: '/rows', maxMs: 500 });
    expect([sim.logs, sim.pending(), sim.now - startMs]).toEqual([['100'], ['GET /rows#1'], 500]);
  }));

test('a search does not answer an excepted request, and its script does not either', async () => {
  const { failure, runs } = await check(async (sim) => {
    await sim.run('ask', () => void sim.service('load', () => {})());
    await sim.settle({ except: ['load'] });
    expect(sim.pending()).toEqual([]);
  });
  expect(runs).toBe(1);
  expect(failure.script).toContain("await sim.settle({ except: ['load'] });");
});

test.each([
  [{ except: [1] }, 'the names or ids of requests'],
  [{ maxMs: -1 }, 'a maxMs of 0 or more'],
])('settle refuses %j', async (options, words) => {
  expect((await failureOf((sim) => sim.settle(options))).message).toContain(words);
});
