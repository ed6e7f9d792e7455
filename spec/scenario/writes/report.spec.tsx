import { Component } from 'react';
import { check, simulate } from 'react-interleave';
import { from } from '../../support';
import { button, shows } from './diagnosed';

class Rates extends Component {
  state = { rate: '', ticks: 0 };
  pick = async (country) => this.setState({ rate: await this.props.rateOf(country) });
  tick = () => this.setState({ ticks: this.state.ticks + 1 });
  render() {
    return (
      <div>
        <style>{'.hidden { display: none }'}</style>
        <button onClick={this.tick}>Tick</button>
        <button onClick={() => this.pick('FR')}>France</button>
        <button onClick={() => this.pick('DE')}>Germany</button>
        <output>{this.state.rate}</output>
      </div>
    );
  }
}

const picksTwice =
  (wrap = (app) => app, ticks = 0) =>
  async (sim) => {
    await sim.render(wrap(<Rates rateOf={sim.service('rateOf', (country) => `rate of ${country}`)} />));
    for (let tick = 0; tick < ticks; tick++) await sim.click(button('Tick'));
    await sim.click(button('France'));
    await sim.click(button('Germany'));
    await shows(sim, 'rate of DE');
  };

test('a report shows only the rows that race, and the page as words with no style sheet', async () => {
  const { report, trace } = (await check(picksTwice(undefined, 12))).failure;
  const timeline = report.slice(report.search(/^ +ms /m), report.indexOf('Replay:'));

  expect(timeline).not.toMatch(/click "Tick"|display/);
  expect(timeline).toMatch(/rateOf#1 asked.*rateOf#2 asked.*rateOf#2 answered.*rateOf#1 answered/s);
  expect(timeline).toContain('"Tick France Germany rate of FR"');
  expect(trace.moves.filter(({ label }) => label === 'click "Tick"')).toHaveLength(12);
});

from(18, () => {
  test("the components of a library are folded into the app's nearest one", async () => {
    const { Provider, connect } = require('react-redux');
    const Inner = connect()(({ children }) => children);
    const Frame = ({ children }) => <Inner>{children}</Inner>;
    const Shell = ({ children }) => (
      <Provider store={require('redux').legacy_createStore(() => 0)}>{children}</Provider>
    );
    const wrap = (app) => (
      <Shell>
        <Frame>{app}</Frame>
      </Shell>
    );
    const { report, trace } = (await check(picksTwice(wrap))).failure;

    expect(trace.renders.map(({ component }) => component)).toContain('Provider');
    expect(report).toContain('Frame (mount)');
    expect(report).not.toMatch(/Provider|Connect/);
  });
});

test('a trace holds the value that the app gave a field, and never a password', async () => {
  const fill = (value) => (input) => void (input && Object.assign(input, { value }));
  const { fields } = await simulate((sim) =>
    sim.render(
      <form>
        <input defaultValue="in the markup" />
        <input ref={fill('21%')} />
        <input type="password" ref={fill('abc')} />
      </form>,
    ),
  );
  expect(fields.at(-1).values).toEqual([
    [1, '21%'],
    [2, '•••'],
  ]);
});

test('sim.calls has what each request sent and got', () =>
  simulate(async (sim) => {
    sim.http(() => Response.json({ id: 7 }, { status: 201 }));
    void fetch('/notes?draft', { method: 'POST', body: '{"text":"a"}' });
    void sim.service('find', async (word) => [word])('a');
    const sent = [
      { id: 'POST /notes#1', method: 'POST', url: 'http://localhost/notes?draft', args: [{ text: 'a' }] },
      { id: 'find#1', args: ['a'] },
    ];
    expect(sim.calls).toEqual(sent);
    await sim.settle();
    expect(sim.calls).toEqual([
      { ...sent[0], status: 201, reply: { id: 7 } },
      { ...sent[1], reply: ['a'] },
    ]);
  }));
