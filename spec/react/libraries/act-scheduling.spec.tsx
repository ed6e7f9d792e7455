import { act, fireEvent, render } from '@testing-library/react';
import * as React from 'react';
import { screen, simulate, target } from 'react-interleave';
import { mount } from 'react-interleave/enzyme';
import { create } from 'react-interleave/test-renderer';
import { Counter, expectNextRunToWork, failureOf, from } from '../../support';
import { Quote, STRICT } from './apps';

const ACT = { ...STRICT, scheduling: 'act' };

/** Two updates in one timer, and a listener that reads the page after React's. */
class Probe extends React.Component {
  state = { a: 0, b: 0 };
  start = () => {
    this.setState({ a: 1 });
    setTimeout(() => {
      this.setState({ a: 2 });
      this.setState({ b: 2 });
    }, 10);
  };
  componentDidMount = () => window.addEventListener('click', this.read);
  componentWillUnmount = () => window.removeEventListener('click', this.read);
  read = () => this.props.log(`window sees ${document.body.textContent}`);
  render() {
    this.props.log(`render ${this.state.a}${this.state.b}`);
    return <button onClick={this.start}>{`${this.state.a}${this.state.b}`}</button>;
  }
}

async function logsOf(options) {
  const { logs } = await simulate(async (sim) => {
    await sim.render(<Probe log={sim.log} />);
    await sim.click(screen.getByRole('button'));
    await sim.advance(10);
  }, options);
  return logs.map(({ text }) => text);
}

// It comes first, since Testing Library is loaded at the first such run.
test('keeps to the React of the test file after jest.resetModules()', async () => {
  jest.resetModules();
  expect(await logsOf(ACT)).toEqual(['render 00', 'window sees 00', 'render 10', 'render 22']);
});

test('does what an ordinary Testing Library test does, which is not what a browser does', async () => {
  const ordinary = [];
  // On 18-legacy, Testing Library 12 draws deprecation notices.
  const error = jest.spyOn(console, 'error').mockImplementation(() => {});
  jest.useFakeTimers();
  const { unmount } = render(<Probe log={(text) => ordinary.push(text)} />);
  fireEvent.click(screen.getByRole('button'));
  act(() => void jest.advanceTimersByTime(10));
  unmount();
  jest.useRealTimers();
  error.mockRestore();

  expect(await logsOf(ACT)).toEqual(ordinary);
  expect(await logsOf(STRICT)).not.toEqual(ordinary);
});

test('delivers a reply, and what follows it', () =>
  simulate(async (sim) => {
    await sim.render(<Quote load={sim.service('quote', () => 'hello')} />);
    await sim.click(screen.getByRole('button'));
    await sim.resolve('quote');
    expect(sim.renders(Quote)).toBe(target.concurrent ? 3 : 4);
    expect((await screen.findByText('shown hello')).localName).toBe('output');
  }, ACT));

const RENDERERS = { render: (sim, app) => sim.render(app), create, ...(target.major < 19 && { mount }) };

test.each(Object.keys(RENDERERS))('%s makes one commit, and act adds none', (name) =>
  simulate(async (sim) => {
    expect(await RENDERERS[name](sim, <Counter />)).not.toHaveProperty('length', 0);
    await sim.run('nothing', () => {});
    expect(sim.trace.commits.map(({ text }) => text)).toEqual(['0']);
  }, ACT),
);

from(16, () => {
  test("the test renderer's hooks are updated inside its own act", () =>
    simulate(async (sim) => {
      function Late() {
        const [text, setText] = React.useState('early');
        React.useEffect(() => void sim.request('text').then(setText), []);
        return text;
      }
      const renderer = await create(sim, <Late />);
      await sim.resolve('text', 'late');
      expect(renderer.toJSON()).toBe('late');
    }, ACT));

  test('an error in a render after a timer fails the run, and the next run works', async () => {
    function Bomb() {
      const [lit, setLit] = React.useState(false);
      React.useEffect(() => void setTimeout(setLit, 10, true), []);
      if (lit) throw new Error('went off');
      return null;
    }
    const scenario = async (sim) => {
      await sim.render(<Bomb />);
      await sim.settle();
    };
    expect((await failureOf(scenario, { scheduling: 'act' })).message).toContain('went off');
    await expectNextRunToWork();
  });
});
