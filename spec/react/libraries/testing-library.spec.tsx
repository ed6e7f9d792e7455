import '@testing-library/jest-dom';
import { act, fireEvent, render, screen, waitFor, waitForElementToBeRemoved } from '@testing-library/react';
import userEvent from '@testing-library/user-event';
import * as React from 'react';
import { check, screen as ownScreen, simulate, target } from 'react-interleave';
import { Search } from '../../scenario/explore/apps';
import { Counter, expectNextRunToWork, failureOf, from } from '../../support';
import { Quote, STRICT } from './apps';

const quote = (sim) => sim.render(<Quote load={sim.service('quote', () => 'hello')} />);
const button = () => screen.getByRole('button');
const textbox = () => screen.getByRole('textbox');
const output = () => screen.getByRole('status');

function Late() {
  const [text, setText] = React.useState('early');
  React.useEffect(() => void setTimeout(setText, 700, 'late'), []);
  return <p onClick={() => setText('clicked')}>{text}</p>;
}

describe.each([
  ['real timers', () => {}],
  ["Jest's fake timers", () => jest.useFakeTimers()],
  ["Jest's legacy fake timers", () => jest.useFakeTimers({ legacyFakeTimers: true })],
])('with %s', (_, setTimers) => {
  beforeEach(() => void setTimers());
  afterEach(() => void jest.useRealTimers());

  test('findBy, waitFor and waitForElementToBeRemoved bring replies and timers, on virtual time', () =>
    simulate(async (sim) => {
      await quote(sim);
      fireEvent.click(button());
      await waitForElementToBeRemoved(screen.getByRole('progressbar'));
      await waitFor(() => expect(output()).toHaveTextContent('fading in hello'));
      expect(sim.now).toBe(1);
      expect(await ownScreen.findByText('shown hello')).toBeInTheDocument();
      expect([sim.now, sim.renders(Quote)]).toEqual([301, target.concurrent ? 4 : 5]);
    }, STRICT));

  test('a wait that cannot end times out on virtual time, with its own error', async () => {
    const { message } = await failureOf(async (sim) => {
      await quote(sim);
      await screen.findByText('never', {}, { timeout: 20_000, interval: 1000 }).finally(() => sim.log(sim.now));
    });
    expect(message).toMatch(/Unable to find an element with the text: never.*log:? .?20000/s);
  });

  test("the project's userEvent types and clicks, and leaves the replies to the script", () =>
    simulate(async (sim) => {
      await sim.render(<Search search={sim.service('search', (query) => query)} />);
      await userEvent.type(textbox(), 'abcdefgh');
      await userEvent.setup().click(output());
      expect(textbox()).toHaveValue('abcdefgh');
      expect([sim.pending().length, sim.now]).toEqual([8, 0]);
    }, STRICT));

  test('explore finds a race behind userEvent, and passes its fix', async () => {
    const typing = (guarded) => async (sim) => {
      await sim.render(<Search fixed={guarded} search={sim.service('search', (query) => query)} />);
      await userEvent.setup().type(await screen.findByRole('textbox'), 'ab');
      await sim.settle();
      await waitFor(() => expect(output()).toHaveTextContent(/^ab$/));
    };
    expect((await check(typing(false), STRICT)).failure.report).toContain('search#2 was answered before search#1');
    expect(await check(typing(true), STRICT)).toMatchObject({ ok: true, exhausted: true });
  });

  from(16, () => {
    test("Testing Library's own render and act work, and a hook's later update raises no warning", () =>
      simulate(async (sim) => {
        render(<Late />);
        fireEvent.click(await screen.findByText('late'));
        await act(async () => {});
        expect([document.body.textContent, sim.renders(Late), sim.now]).toEqual(['clicked', 3, 700]);
      }, STRICT));
  });
});

test('fireEvent has rendered when it returns, as a test expects', () =>
  simulate(async (sim) => {
    await sim.render(<Counter />);
    fireEvent.click(button());
    expect(button()).toHaveTextContent('1');
    await sim.run('two clicks', () => fireEvent.click(button()) && fireEvent.click(button()));
    expect(sim.trace.commits.map(({ text }) => text)).toEqual(['0', '1', '2', '3']);
  }, STRICT));

test("the test's own events are the user's moves in the trace", () =>
  simulate(async (sim) => {
    await sim.render(<Counter />);
    fireEvent.click(button());
    await userEvent.click(button());
    const { moves, renders } = sim.trace;
    expect(renders.slice(1).map(({ move }) => moves[move])).toEqual([
      { atMs: 0, actor: 'user', label: 'click on "0"' },
      { atMs: 0, actor: 'user', label: 'click on "1"' },
    ]);
  }, STRICT));

test('fireEvent.change has rendered when it returns', () =>
  simulate(async (sim) => {
    await sim.render(<Search search={sim.service('search', (query) => query)} />);
    fireEvent.change(textbox(), { target: { value: 'a' } });
    expect(textbox()).toHaveValue('a');
    expect(await screen.findByText('a')).toBe(output());
  }, STRICT));

test('sim.run waits for a userEvent, and act may be put around a step', () =>
  simulate(async (sim) => {
    await sim.render(<Counter />);
    await sim.run('click', () => userEvent.click(button()));
    if (target.major > 15) await act(() => sim.advance(1));
    expect(button()).toHaveTextContent('1');
  }, STRICT));

test("userEvent's delay is virtual", () =>
  simulate(async (sim) => {
    await sim.render(<input />);
    await userEvent.setup({ delay: 10_000 }).keyboard('{Tab}a');
    expect(textbox()).toHaveValue('a');
    expect(sim.now).toBeGreaterThanOrEqual(10_000);
  }, STRICT));

test('a wait inside an actor ends', () =>
  simulate(async (sim) => {
    await quote(sim);
    sim.actor('watcher', async () => sim.log((await screen.findByText('shown hello')).localName));
    await sim.click(button());
    await sim.settle();
    expect(sim.logs).toEqual(['output']);
  }, STRICT));

test('waitFor can wait for a page that only a step changes', () =>
  simulate(async (sim) => {
    await sim.render(<Counter />);
    const found = screen.findByText('1');
    await sim.click(button());
    expect(await found).toBe(button());
  }, STRICT));

// On 18-legacy, Testing Library 12 itself draws warnings from React.
from(target.name === '18-legacy' ? 19 : 16, () => {
  test('outside a run, Testing Library is as it was', async () => {
    await simulate((sim) => sim.render(<Counter />));
    const error = jest.spyOn(console, 'error');
    render(<Counter />);
    await userEvent.click(button());
    expect(await screen.findByText('1')).toBe(button());
    expect(error).not.toHaveBeenCalled();
    error.mockRestore();
  });
});

from(18, () => {
  test('a run works after an ordinary test whose act threw', async () => {
    expect(() => act(() => JSON.parse('{'))).toThrow('JSON');
    await expectNextRunToWork();
  });

  test('a run goes on after a render that threw', () =>
    simulate(
      async (sim) => {
        const Broken = () => JSON.parse('{');
        expect(() => render(<Broken />)).toThrow('JSON');
        await sim.render(<Counter />);
        expect(button()).toHaveTextContent('0');
      },
      { failOn: [] },
    ));
});

describe("the run's user and the project's userEvent", () => {
  test.each([
    ['controlled', (sim) => <Search search={sim.service('search', () => '')} />],
    ['uncontrolled', () => <input />],
  ])('take turns in one %s field, which then fires one change', (_, app) =>
    simulate(async (sim) => {
      await sim.render(app(sim));
      const user = userEvent.setup();
      textbox().addEventListener('change', () => sim.log('change'));
      await user.type(textbox(), 'ab');
      await sim.keyboard('c{ArrowLeft}');
      await user.keyboard('d{ArrowLeft}');
      await sim.keyboard('e');
      await user.keyboard('f');
      expect(textbox()).toHaveValue('abefdc');
      await sim.click(document.body);
      expect(sim.logs).toEqual(['change']);
    }, STRICT),
  );

  test('fire one focus event on a hidden page', () => {
    userEvent.setup();
    return simulate(async (sim) => {
      await sim.render(<input />);
      Object.defineProperty(document, 'visibilityState', { value: 'hidden', configurable: true });
      textbox().addEventListener('focus', ({ isTrusted }) => sim.log(isTrusted));
      await sim.click(textbox());
      expect(sim.logs).toEqual(['true']);
    }, STRICT);
  });
});
