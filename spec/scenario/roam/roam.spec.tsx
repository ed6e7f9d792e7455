import * as React from 'react';
import { roam, screen } from 'react-interleave';
import { mergeRoamResults } from '../../../harness/report/roam/merge';
import { get, pathOf, racesOf, roamTest, send } from './roaming';

const { useEffect, useState } = React;

class Tabs extends React.Component<{ names?: string[] }> {
  state = { shown: '' };
  open = (name) => get(`/${name}`).then((shown) => this.setState({ shown }));
  render() {
    return (
      <div>
        {(this.props.names ?? ['tea', 'jam']).map((name) => (
          <button type="button" key={name} onClick={() => this.open(name)}>
            {name}
          </button>
        ))}
        <p>{this.state.shown}</p>
      </div>
    );
  }
}

const serve = (sim) => sim.http((request) => Response.json(`the ${pathOf(request)} shelf`));
const served = (element) => (sim) => {
  serve(sim);
  return sim.render(element);
};
const tabs = served(<Tabs />);

test('roam rejects with the race, its line, its steps and its script', async () => {
  const { message } = await roam(tabs, { savePages: false }).catch((error) => error);
  expect(message).toMatch(/^Race found on React .*: click "tea", then click "jam" before GET \/tea#1 is answered/);
  expect(message).toContain('spec/scenario/roam/roam.spec.tsx:10');
  expect(message).toContain("await sim.settle({ except: ['GET /tea#1'] });");
  expect(message).toContain("expect(document.body.textContent).toContain('the /jam shelf');");
  expect(message).toMatch(/Reached 1 address, 2 controls and 0 kinds of write, and played \d+ pairs/);
});

// Never edit this token: users have stored tokens like it.
roamTest('a token of the first format still gives its finding', async () => {
  const { findings } = await roam.check(tabs, { replay: 'r1.1-3-3-0.0-9tefr6-h6v.0-3bzcwo-d1h.ub' });
  expect(findings).toMatchObject([{ verdict: 'race', steps: ['click "tea"', 'click "jam"'] }]);
});

describe('the budget', () => {
  roamTest('shards together give the result of one process', async () => {
    const app = served(<Tabs names={['tea', 'jam', 'oil']} />);
    const parts = [];
    for (const index of [1, 2, 3]) parts.push(await roam.check(app, { maxRuns: 15, shard: { index, count: 3 } }));
    const whole = await roam.check(app, { maxRuns: 15 });
    expect(mergeRoamResults(parts)).toEqual(whole);
    expect(whole).toMatchObject({ ok: false, notice: expect.stringContaining('The budget ran out') });
    expect(whole.runs).toBeLessThanOrEqual(15);
  });

  roamTest('maxSeconds ends it, and the result says what is left', async () => {
    const { runs, reached, notice } = await roam.check(tabs, { maxSeconds: 1e-6 });
    expect([runs, reached.controlsLeft]).toEqual([1, 2]);
    expect(notice).toContain('2 controls and 0 pairs not tried');
  });

  roamTest('one of many like rows is tried', async () => {
    const names = Array.from({ length: 200 }, (_, row) => `row ${row}`);
    const { reached, ok } = await roam.check(served(<Tabs names={names} />));
    expect([ok, reached.controls, reached.pairsLeft]).toEqual([false, 1, 0]);
  });

  roamTest('an endless list of pages ends', async () => {
    function Pages() {
      const [page, setPage] = useState('a');
      return (
        <button type="button" onClick={() => setPage(`${page}a`)}>
          After {page}
        </button>
      );
    }
    const { reached } = await roam.check(served(<Pages />));
    expect(reached.controlsLeft).toBe(0);
    expect(reached.controls).toBeLessThan(15);
  });

  const polls = {
    'an interval': (ask) => void setInterval(ask, 1000),
    'a chain of timers': function poll(ask) {
      setTimeout(() => ask().then(() => poll(ask)), 1000);
    },
    'a long poll': function poll(ask) {
      ask().then(() => poll(ask));
    },
  };
  for (const [name, start] of Object.entries(polls)) {
    roamTest(`an app that polls for ever with ${name} ends, and its counter is no finding`, async () => {
      function Inbox() {
        const [count, setCount] = useState(0);
        useEffect(() => start(() => get('/count').then(setCount)), []);
        return (
          <button type="button" onClick={() => send('PUT', '/seen')}>
            Seen <b>{count}</b>
          </button>
        );
      }
      const { findings, reached } = await roam.check((sim) => {
        let count = 0;
        sim.http((request) => (request.method === 'GET' ? ++count : {}));
        return sim.render(<Inbox />);
      });
      expect(findings).toEqual([]);
      expect(reached).toMatchObject({ writes: 1, pairsLeft: 0 });
    });
  }
});

function Gate() {
  const [isIn, setIn] = useState(false);
  function submit(event) {
    event.preventDefault();
    send('POST', '/session', event.target.elements.password.value).then(setIn);
  }
  if (isIn) return <Tabs />;
  return (
    <form onSubmit={submit}>
      <input aria-label="User" />
      <input aria-label="Password" name="password" type="password" />
      <button type="submit">Sign in</button>
    </form>
  );
}

function gate(sim) {
  serve(sim);
  sim.http(async (request) => (request.method === 'POST' ? (await request.json()) === 'open' : undefined));
  return sim.render(<Gate />);
}

describe('it never passes in silence', () => {
  roamTest('a sign-in that it cannot pass is a notice, and values get it past', async () => {
    expect(await roam.check(gate)).toMatchObject({ ok: true, notice: expect.stringContaining('option values') });
    const { ok, notice } = await roam.check(gate, { values: { password: 'open', Pin: '1' } });
    expect([ok, notice]).toEqual([false, 'No field has the label Pin of the option values.']);
  });

  roamTest('a form that changes a password is not taken for a sign-in', async () => {
    function Settings() {
      const [isOpen, setOpen] = useState(false);
      return (
        <div>
          <button type="button" onClick={() => (isOpen ? send('PUT', '/password') : setOpen(true))}>
            Change
          </button>
          {isOpen && <input aria-label="New password" type="password" />}
        </div>
      );
    }
    expect((await roam.check(served(<Settings />))).notice).toBeUndefined();
  });

  roamTest('the scenario may sign in by itself', async () => {
    const result = await roam.check(async (sim) => {
      await gate(sim);
      await sim.type(screen.getByLabelText('Password'), 'open{Enter}');
    });
    expect(racesOf(result).map(({ steps }) => steps)).toEqual([['click "tea"', 'click "jam"']]);
  });

  roamTest('a request that nothing serves is a notice', async () => {
    const { notice } = await roam.check((sim) => sim.render(<Tabs />));
    expect(notice).toContain('No handler answered GET /tea, GET /jam');
  });

  roamTest('an app that sends nothing is a notice', async () => {
    const { notice } = await roam.check(served(<button type="button">Idle</button>));
    expect(notice).toContain('No input sent a request');
  });

  roamTest('a page with no controls is an error', () =>
    expect(roam.check(served(<p>Something went wrong</p>))).rejects.toThrow(/no controls.*"Something went wrong"/),
  );

  roamTest('a first load that throws is an error', () => {
    const Broken = () => JSON.parse('{');
    return expect(roam.check(served(<Broken />))).rejects.toThrow('This happened in the first load');
  });

  roamTest('state that outlives a run is an error', () => {
    let name = '';
    const leaking = (sim) => sim.render(<Tabs names={[(name += 'a')]} />);
    return expect(roam.check(leaking)).rejects.toThrow(/Two loads of the app differ.*State outlives a run/);
  });

  roamTest('an error that the patient user meets too is listed apart', async () => {
    const fails = () => get('/x').then(() => Promise.reject(new Error('Out of tea')));
    const result = await roam.check(
      served(
        <button type="button" onClick={fails}>
          Brew
        </button>,
      ),
    );
    expect(result).toMatchObject({
      ok: true,
      findings: [],
      errors: [{ message: 'Out of tea', steps: ['click "Brew"'] }],
    });
  });
});

roamTest('avoid leaves controls alone', async () => {
  const { ok, reached } = await roam.check(tabs, { avoid: ['JAM'] });
  expect([ok, reached.controls]).toEqual([true, 1]);
});

roamTest('sim.always holds in every run', async () => {
  const { findings } = await roam.check(async (sim) => {
    await served(<Tabs names={['tea']} />)(sim);
    sim.always(() => sim.pending().length < 2);
  });
  expect(findings).toMatchObject([{ verdict: 'race', report: expect.stringContaining('sim.always returned false') }]);
});

test.each([
  [{ values: ['a'] }, 'The option "values" must be an object of texts'],
  [{ avoid: [1] }, 'The option "avoid" must be a list'],
  [{ vary: [] }, 'Unknown option "vary"'],
  [{ replay: 'r1.1-3-0.zz' }, 'cut short or mistyped'],
  [{ replay: 'r2.1-3-0.zz' }, 'this release reads up to r1'],
])('roam refuses %j', (options, words) => expect(roam.check(tabs, options as never)).rejects.toThrow(words));
