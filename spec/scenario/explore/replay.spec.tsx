import { check, simulate } from 'react-interleave';
import { replies, typeahead } from './apps';

test('a token replays its schedule by option, under check and simulate, and by environment variable', async () => {
  const { failure } = await check(typeahead('abc'));
  expect(failure.token).toMatch(/^v1\.[\w.-]+$/);
  const again = await check(typeahead('abc'), { replay: failure.token });
  expect([again.runs, again.failure.trace, again.failure.token]).toEqual([1, failure.trace, failure.token]);
  await expect(simulate(typeahead('abc'), { replay: failure.token })).rejects.toThrow('in the replay: ');
  process.env.INTERLEAVE_REPLAY = failure.token;
  const fixed = await check(typeahead('abc', { fixed: true })).finally(() => delete process.env.INTERLEAVE_REPLAY);
  expect(fixed).toMatchObject({ ok: true, runs: 1, exhausted: false });
});

test('a token that no longer fits says where it diverged', async () => {
  const { token } = (await check(typeahead('ab'))).failure;
  await expect(
    check(
      replies(3, () => {}),
      { replay: token },
    ),
  ).rejects.toThrow(/diverged at or before choice 1, where the options now are resolve load#1/);
  await expect(check(typeahead('a'), { replay: token })).rejects.toThrow(
    /diverged after choice 0: the run ended with 2 of/,
  );
  await expect(check(typeahead('ab'), { replay: token.slice(0, -4) })).rejects.toThrow('cut short or mistyped');
});

describe('state that outlives a run is reported as nondeterminism', () => {
  test('when it changes the moves on offer', async () => {
    const cache = new Set();
    const scenario = async (sim) => {
      const load = sim.service('load', (key) => cache.add(key));
      for (const key of ['a', 'b', 'c']) if (key === 'c' || !cache.has(key)) load(key);
      await sim.settle();
    };
    await expect(check(scenario)).rejects.toThrow(
      /not deterministic[\s\S]*first move that differs is number 1[\s\S]*sim\.fresh/,
    );
  });

  test('when a failure does not repeat', async () => {
    let runs = 0;
    await expect(check(replies(3, () => expect(++runs).not.toBe(3)))).rejects.toThrow(
      /not deterministic.*one run failed .* another passed/,
    );
  });

  test('when every run but the first fails', async () => {
    let runs = 0;
    const scenario = async (sim) => {
      await sim.render(<p>{++runs}</p>);
      await replies(2, () => expect(document.body.textContent).toBe('1'))(sim);
    };
    await expect(check(scenario)).rejects.toThrow(
      /not deterministic[\s\S]*at first: .*showing "1"\n {2}later: .*showing "4"/,
    );
  });
});
