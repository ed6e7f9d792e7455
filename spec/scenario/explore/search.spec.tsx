import * as React from 'react';
import { check, explore, screen, simulate } from 'react-interleave';
import { Counter } from '../../support';
import { replies, typeahead } from './apps';

const inversions = (order) => order.flatMap((a, at) => order.slice(at + 1).filter((b) => b < a)).length;
const answered = (trace) => trace.moves.flatMap(({ label }) => /#(\d+) answered/.exec(label)?.[1] ?? []).join('');

test.each([
  [1, 1],
  [2, 2],
  [3, 6],
  [4, 24],
  [5, 120],
  [6, 720],
])(
  '%i replies give %i schedules, nearest first and each once',
  async (count, runs) => {
    const orders = [];
    const result = await check(
      replies(count, (order) => orders.push(order)),
      { vary: ['replies'], maxRuns: 720 },
    );
    expect(result).toMatchObject({ ok: true, runs, skipped: 0, exhausted: true });
    expect(new Set(orders.map(String)).size).toBe(runs);
    expect(orders.map(inversions)).toEqual(orders.map(inversions).sort((a, b) => a - b));
  },
  60_000,
);

test('a spent budget is not a finished search, and sampling repeats nothing', async () => {
  const orders = [];
  const result = await check(
    replies(5, (order) => orders.push(String(order))),
    { maxRuns: 119 },
  );
  expect(result).toEqual({ ok: true, runs: 119, skipped: 0, exhausted: false });
  expect(new Set(orders).size).toBe(119);
});

test.each([
  [4, 5, '12354678'],
  [3, 7, /^12(73456|45673)8$/],
  [1, 8, /^(81234567|23456781)$/],
])(
  'a bug that needs replies %i and %i of eight swapped names those two, and moves nothing else',
  async (early, late, order) => {
    const { failure } = await check(replies(8, (seen) => expect(seen.indexOf(early)).toBeLessThan(seen.indexOf(late))));
    expect(answered(failure.trace)).toMatch(order);
    expect(failure.report).toMatch(
      new RegExp(`^Race found on React .*: load#${late} was answered before load#${early}\\.\n`),
    );
  },
  30_000,
);

test('sampling reaches a bug far from the natural order', async () => {
  const result = await check(
    replies(10, (seen) => expect(seen.at(-1) === 1 && seen.indexOf(9) < seen.indexOf(2)).toBe(false)),
  );
  expect(result.ok).toBe(false);
}, 30_000);

test('shrinking keeps to the first reason for failure', async () => {
  const { failure } = await check(
    replies(3, (order) => {
      if (order.join('') === '132') throw new TypeError('other');
      if (order[0] === 2) throw new RangeError('first');
    }),
  );
  expect([failure.error.message, answered(failure.trace)]).toEqual(['first', '213']);
});

test.each([
  ['ab', 0],
  ['abcde', 0],
  ['abc', 300],
])(
  'finds the stale reply for %j with a debounce of %i ms, and passes the fix',
  async (text, debounceMs) => {
    const { failure } = await check(typeahead(text, { debounceMs }));
    // A debounce may leave fewer requests than keys.
    const last = failure.trace.requests.length;
    expect(failure.report).toContain(`search#${last} was answered before search#${last - 1}.`);
    expect(await check(typeahead(text, { debounceMs, fixed: true }), { maxRuns: 60 })).toMatchObject({ ok: true });
  },
  30_000,
);

test('explore rejects with the error of the scenario, and the report in it', async () => {
  const error = await explore(typeahead('ab')).catch((thrown) => thrown);
  expect(error.matcherResult.actual).toBe('a result');
  expect(error.message).toMatch(
    /^Race found[\s\S]*Received[\s\S]*! +search#1 answered[\s\S]*Replay: \{ replay: 'v1\.[\s\S]*As a fixed script/,
  );
  expect(error.message).toContain(
    [
      `  await sim.type(screen.getByRole('textbox'), 'a');`,
      `await sim.keyboard('b');`,
      `await sim.resolve('search#2');`,
      `await sim.resolve('search#1');`,
    ].join('\n  '),
  );
});

test('a failure of the first schedule is not called a race', async () => {
  const result = await check(replies(2, () => JSON.parse('boom')));
  expect([result.runs, result.failure.report]).toEqual([1, expect.stringContaining('needs no race')]);
});

test('says when a scenario offered no choice', async () => {
  const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
  expect(await explore((sim) => sim.render(<Counter />))).toMatchObject({ ok: true, runs: 1, exhausted: true });
  expect(warn).toHaveBeenCalledWith(expect.stringContaining('offered no choice'));
  warn.mockRestore();
});

describe('timers', () => {
  const orders = async (options) => {
    const seen = [];
    await check(async (sim) => {
      setTimeout(() => sim.log('a'), 100);
      setTimeout(() => sim.log('b'), 3000);
      await sim.run('input', () => sim.log('I'));
      await sim.settle();
      seen.push(sim.logs.join(''));
    }, options);
    return [...new Set(seen)];
  };

  test('keep their order, and pass an input only within a maxPauseMs that is given', async () => {
    expect(await orders({ maxPauseMs: 2000 })).toEqual(['aIb', 'Iab']);
    expect(await orders({ maxPauseMs: 5000 })).toEqual(['abI', 'Iab', 'aIb']);
    expect(await orders({ maxPauseMs: 0 })).toEqual(['Iab']);
  });

  test('pass an input within a minute otherwise, though not for the patient user', async () =>
    expect(await orders({})).toEqual(['aIb', 'Iab', 'abI']));

  test('stay in their place unless they vary', async () =>
    expect(await orders({ vary: ['replies'] })).toEqual(['aIb']));

  test('a reply can be slower than a poll', async () => {
    const { failure } = await check(async (sim) => {
      const load = sim.service('load', () => {});
      const poll = setInterval(() => void load(), 5000);
      sim.always(() => sim.pending().length < 2);
      await sim.advance(5000);
      await sim.settle();
      clearInterval(poll);
    });
    expect(failure.report).toMatch(/setInterval\(search\.spec\.tsx:\d+, 5000\) fired before load#1/);
  });
});

describe('a schedule in which an input cannot be made', () => {
  class Save extends React.Component {
    state = { busy: false, gone: false };
    save = () => {
      this.setState({ busy: true });
      this.props.save().then(() => this.setState({ busy: false, gone: this.props.once }));
    };
    render() {
      return this.state.gone ? (
        <p />
      ) : (
        <button disabled={this.state.busy} onClick={this.save} onMouseDown={(event) => event.preventDefault()} />
      );
    }
  }
  const twice = (once) => async (sim) => {
    await sim.render(<Save save={sim.service('save', () => {})} once={once} />);
    await sim.click(() => screen.getByRole('button'));
    await sim.click(() => screen.getByRole('button'));
  };

  test('waits, if it only has yet to be possible', async () => {
    expect(await check(twice(false), { vary: ['replies'] })).toEqual({
      ok: true,
      runs: 2,
      skipped: 0,
      exhausted: true,
    });
  });

  test('is an error if all are', async () => {
    await expect(check(twice(true), { vary: ['replies'] })).rejects.toThrow(
      /Every schedule was skipped \(2 of 2\).*Unable to find/,
    );
  });
});

test('check rejects for misuse, and returns an until that never holds', async () => {
  await expect(check((sim) => sim.advance(-1))).rejects.toThrow('sim.advance needs');
  await expect(check(() => {}, { vary: ['reply'] })).rejects.toThrow('"vary" must be a list from');
  expect((await check((sim) => sim.until(() => false))).failure.error.message).toContain('can never hold');
});

test('an ordered service keeps its order, and two saves in transit can cross', async () => {
  expect(await check(replies(3, (order) => expect(order).toEqual([1, 2, 3]), { ordered: true }))).toMatchObject({
    ok: true,
    runs: 1,
  });
  const saves = (options) => async (sim) => {
    let stored: unknown;
    const save = sim.service('save', (text) => (stored = text), options);
    save('old');
    save('new');
    await sim.settle();
    expect(stored).toBe('new');
  };
  expect((await check(saves({}))).ok).toBe(true);
  await simulate(saves({ transit: true }));
  expect((await check(saves({ transit: true }))).failure.report).toContain('save#2 reached the server before save#1.');
});

test('with faults a reply may fail, and the report names only the one that matters', async () => {
  const { failure } = await check(typeahead('ab', { fixed: true }), { vary: ['replies', 'faults'] });
  expect(failure.report).toMatch(/^Race found .*: search#2 failed\.\n/);
  expect(failure.script).toContain("await sim.reject('search#2');");
});

test('converge needs no expected value', async () => {
  const scenario = (fixed, read?) => async (sim) => {
    await typeahead('ab', { fixed })({ ...sim, settle: () => sim.converge(read) });
  };
  const { failure } = await check(scenario(false));
  expect(failure.error.message).toMatch(/First schedule: .*<output>ab result.*\nThis schedule: .*<output>a result/);
  expect((await check(scenario(false), { replay: failure.token })).failure.error.message).toBe(failure.error.message);
  expect((await check(scenario(false, () => ({ text: document.body.textContent })))).failure.error.message).toContain(
    "{ text: 'a result' }",
  );
  expect(await check(scenario(true))).toMatchObject({ ok: true, exhausted: true });
});

test('a warning is found on request, even one that is given only once', async () => {
  let warned = false;
  const scenario = replies(2, ([first]) => {
    if (first === 2 && !warned) console.error('out of order');
    warned ||= first === 2;
  });
  expect((await check(scenario, { failOn: ['warning'] })).failure.report).toContain(
    'console.error was called: out of order',
  );
});

describe('shrinking leaves the fewest pairs', () => {
  test('when a later request can take the place of the one that was slow', async () => {
    const { failure } = await check(typeahead('abcdefghijkl'));
    expect(failure.report).toMatch(/^Race found.*: search#12 was answered before search#11\.\n/);
  });

  test('when one reply had better come early than two come late', async () => {
    let last = [];
    const scenario = replies(10, (order) => {
      last = order;
      expect(order.indexOf(6) < order.indexOf(2) && order.indexOf(2) < order.indexOf(4)).toBe(false);
    });
    await check(scenario, { replay: (await check(scenario)).failure.token });
    expect(last).toEqual([1, 6, 2, 3, 4, 5, 7, 8, 9, 10]);
  });
});
