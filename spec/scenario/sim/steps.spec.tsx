import * as React from 'react';
import { screen, simulate, target } from 'react-interleave';
import { Counter, failureOf, from } from '../../support';

test('render takes a wrapper and a container, and rerender keeps them', () =>
  simulate(async (sim) => {
    const container = document.body.appendChild(document.createElement('section'));
    const view = await sim.render(<b>a</b>, { container, wrapper: ({ children }) => <main>{children}</main> });
    await sim.rerender(<b>b</b>);
    expect(view.container).toBe(container);
    expect(view.getByRole('main').textContent).toBe('b');
    await view.unmount();
    expect(container.innerHTML).toBe('');
    await expect(sim.rerender(<b />)).rejects.toThrow('nothing mounted');
  }));

test('a service runs its handler at the call, and its reply arrives when the script says', () =>
  simulate(async (sim) => {
    const search = sim.service('search', async (query) => {
      sim.log('handling', query);
      if (!query) throw new Error('empty');
      return query.toUpperCase();
    });
    for (const query of ['a', 'b', '', 'd', 'e']) search(query).then(sim.log, sim.log);
    await sim.advance(5000);
    expect(sim.logs.splice(0)).toEqual(['handling a', 'handling b', 'handling ', 'handling d', 'handling e']);
    await sim.resolve('search#2');
    await sim.resolve('search', 'other');
    await sim.reject('search#5');
    expect(sim.pending()).toEqual(['search#3', 'search#4']);
    await sim.settle();
    expect(sim.logs).toEqual(['B', 'other', 'Error: search#5 failed', 'Error: empty', 'D']);
  }));

test('run gives back a value, and does not wait for a promise', () =>
  simulate(async (sim) => {
    expect(await sim.run('add', () => 1 + 1)).toBe(2);
    expect(await sim.run('load', () => sim.request('slow'))).toBeUndefined();
    expect(sim.pending()).toEqual(['slow#1']);
  }));

test('dispatch fires a trusted event, with microtasks between its listeners', () =>
  simulate(async (sim) => {
    for (const name of ['a', 'b']) {
      window.addEventListener('resize', (event) => {
        sim.log(name, event.isTrusted, event.timeStamp);
        queueMicrotask(() => sim.log('microtask'));
      });
    }
    await sim.dispatch(window, new Event('resize'));
    expect(sim.logs).toEqual(['a true 1', 'microtask', 'b true 1', 'microtask']);
  }));

test('always sees a commit that the same move replaces', async () => {
  class Flash extends React.Component {
    state = { text: 'wrong' };
    componentDidMount() {
      this.setState({ text: 'right' });
    }
    render() {
      return <p>{this.state.text}</p>;
    }
  }
  const error = await failureOf(async (sim) => {
    sim.always(() => document.body.textContent !== 'wrong');
    await sim.render(<Flash />).catch(() => {});
  });
  expect(error.message).toContain('The check of sim.always returned false.');
});

test('always also runs after a move with no commit', async () => {
  const error = await failureOf(async (sim) => {
    sim.always(() => expect(document.title).toBe(''));
    await sim.run('rename', () => (document.title = 'x'));
  });
  expect(error.matcherResult.actual).toBe('x');
});

test('painted holds what each frame showed, and nothing that came and went within a task', () =>
  simulate(async (sim) => {
    await sim.render(<Counter />);
    expect(sim.painted()).toEqual([]);
    await sim.frame();
    await sim.run('blink', () => {
      document.body.className = 'busy';
      document.body.removeAttribute('class');
    });
    await sim.click(screen.getByRole('button'));
    await sim.settle();
    expect(sim.painted().map((markup) => markup.replace(/<.*?>/g, ''))).toEqual(['0', '1']);
    expect(sim.painted().join()).not.toContain('busy');
  }));

from(16, () => {
  test("inside manual, React's tasks wait for next", () =>
    simulate(async (sim) => {
      function Effectful() {
        React.useEffect(() => sim.log('effect'), []);
        return 'here';
      }
      await sim.manual(async () => {
        await sim.render(<Effectful />);
        await sim.advance(100);
        expect([document.body.textContent, sim.logs]).toEqual([target.concurrent ? '' : 'here', []]);
        expect(await sim.next()).toMatchObject({ actor: 'react' });
        expect(document.body.textContent).toBe('here');
      });
      expect(sim.logs).toEqual(['effect']);
      await sim.manual(async () => expect(await sim.next()).toBeUndefined());
      await expect(sim.next()).rejects.toThrow('only inside sim.manual');
    }));
});
