import * as React from 'react';
import { screen, simulate } from 'react-interleave';
import { Counter, expectNextRunToWork, from } from '../support';
import { store } from './fixtures/store';

test('nothing passes from one run to the next', async () => {
  const heard = jest.fn();
  const before = document.documentElement.outerHTML;
  await simulate(async (sim) => {
    await sim.render(<input />);
    await sim.type(screen.getByRole('textbox'), '{Shift>}a');
    for (const target of [window, document, document.documentElement, document.body]) {
      target.addEventListener('click', heard);
      target.onmousedown = heard;
    }
    new MutationObserver(heard).observe(document.body, { childList: true, subtree: true });
    setTimeout(heard, 5);
    setInterval(heard, 5);
    requestAnimationFrame(heard);
    localStorage.setItem('a', '1');
    sessionStorage.setItem('a', '1');
    // biome-ignore lint/suspicious/noDocumentCookie: apps do this.
    document.cookie = 'a=1';
    history.pushState({ a: 1 }, '', '/elsewhere#x');
    document.title = 'changed';
    document.documentElement.scrollTop = 5;
    document.body.scrollLeft = 5;
    document.body.className = 'open';
    document.body.append(document.createElement('hr'));
  });
  heard.mockClear();
  expect(document.documentElement.outerHTML).toBe(before);
  await simulate(async (sim) => {
    expect(document.activeElement).toBe(document.body);
    expect([document.documentElement.scrollTop, document.body.scrollLeft]).toEqual([0, 0]);
    expect([localStorage.length, sessionStorage.length, document.cookie]).toEqual([0, 0, '']);
    expect([location.href, history.length, history.state]).toEqual(['http://localhost/', 1, null]);
    await sim.render(<button onClick={(event) => sim.log(event.shiftKey)} />);
    await sim.click(screen.getByRole('button'));
    await sim.advance(100);
    expect(sim.logs).toEqual(['false']);
  });
  expect(heard).not.toHaveBeenCalled();
});

test('what was set up before a run is there in it, and as it was afterwards', async () => {
  const modals = document.body.appendChild(document.createElement('aside'));
  const heard = jest.fn();
  document.addEventListener('click', heard);
  localStorage.setItem('theme', 'dark');
  await simulate(async (sim) => {
    await sim.render(<Counter />, { container: modals });
    await sim.click(screen.getByRole('button'));
    expect([heard.mock.calls.length, localStorage.getItem('theme'), modals.textContent]).toEqual([1, 'dark', '1']);
    localStorage.clear();
    modals.remove();
  });
  expect([document.body.innerHTML, localStorage.getItem('theme')]).toEqual(['<aside></aside>', 'dark']);
  document.removeEventListener('click', heard);
  modals.remove();
  localStorage.clear();
});

test('a timer id that a module kept does not cancel a timer of the next run', async () => {
  let kept: unknown;
  await simulate(() => void (kept = setTimeout(() => {}, 10)));
  await simulate(async (sim) => {
    setTimeout(() => sim.log('fired'), 10);
    clearTimeout(kept);
    await sim.settle();
    expect(sim.logs).toEqual(['fired']);
  });
});

test('components are unmounted when the run ends, outside its trace', async () => {
  const left = jest.fn();
  class Guest extends Counter {
    componentWillUnmount = left;
  }
  const trace = await simulate((sim) => sim.render(<Guest />));
  expect([left.mock.calls.length, trace.commits.length]).toEqual([1, 1]);
});

test.each([
  ['require', () => require('./fixtures/visits')],
  ['import', () => import('./fixtures/visits')],
])('fresh gives each run new modules and the same React, with %s', async (_, load) => {
  for (const _run of [1, 2]) {
    await simulate(async (sim) => {
      const { Visits } = await sim.fresh(load);
      await sim.render(<Visits />);
      const own = sim.fresh(() => require('./fixtures/store')).store;
      expect([document.body.textContent, own.visits, store.visits]).toEqual(['1', 1, 0]);
      expect(own.React.Component).toBe(React.Component);
    });
  }
  expect(require('./fixtures/store').store).toBe(store);
});

from(18, () => {
  test('useId starts again in each run', async () => {
    const Field = () => React.useId();
    const id = async () => (await simulate((sim) => sim.render(<Field />))).ending.text;
    expect(await id()).toBe(await id());
  });
});

describe('after jest.resetModules()', () => {
  beforeEach(() => jest.resetModules());
  const visit = (run) =>
    run(async (sim) => {
      const { Visits } = require('./fixtures/visits');
      await sim.render(require('react').createElement(Visits));
      expect([document.body.textContent, sim.renders(Visits)]).toEqual(['1', 1]);
    });

  test('the modules that the file imported still work', expectNextRunToWork);

  test('a new React works with the old harness', () => {
    require('react');
    return visit(simulate);
  });

  test('a new React works with a new harness', () => visit(require('react-interleave').simulate));

  test('a React that the scenario itself loads works', () => visit(simulate));
});

test('the page keeps no range of a run', async () => {
  const impl =
    document.body[Object.getOwnPropertySymbols(document.body).find(({ description }) => description === 'impl')];
  const before = impl._referencedRanges.size;
  await simulate(async (sim) => {
    const view = await sim.render(<input />);
    await sim.type(view.getByRole('textbox'), 'a');
  });
  expect(impl._referencedRanges.size).toBe(before);
});
