import * as React from 'react';
import { screen, simulate, target } from 'react-interleave';
import { Counter, from } from '../support';

const button = () => screen.getByRole('button');

test('counts functions and classes over all instances, by themselves and by name', () =>
  simulate(async (sim) => {
    const Cell = () => <i />;
    class Table extends React.Component {
      render() {
        return (
          <p onClick={() => this.forceUpdate()}>
            <Cell />
            <Cell />
            table
          </p>
        );
      }
    }
    await sim.render(<Table />);
    await sim.click(screen.getByText('table'));
    expect([sim.renders(Cell), sim.commits('Cell'), sim.renders('Table'), sim.commits(Table)]).toEqual([4, 4, 2, 2]);
    expect(sim.renders('Absent')).toBe(0);
  }));

test('counts a render that is an instance property, a subclass once, and not a skipped update', () =>
  simulate(async (sim) => {
    class Arrow extends React.PureComponent {
      render = () => <i />;
    }
    class Loud extends Counter {
      render() {
        return (
          <div>
            {super.render()}
            <Arrow />
          </div>
        );
      }
    }
    await sim.render(<Loud />);
    await sim.click(button());
    expect([sim.renders(Loud), sim.renders(Arrow), sim.renders(Counter)]).toEqual([2, 1, 0]);
  }));

test('says why each render happened', async () => {
  const Label = ({ text }) => <b>{text}</b>;
  class Panel extends Counter {
    render() {
      return (
        <button onClick={this.add}>
          <Label text={this.state.count} fixed="x" />
        </button>
      );
    }
  }
  const trace = await simulate(async (sim) => {
    await sim.render(<Panel />);
    await sim.click(button());
  });
  expect(trace.renders.map(({ component, causes, changedProps }) => [component, causes, changedProps])).toEqual([
    ['Panel', ['mount'], []],
    ['Label', ['mount'], []],
    ['Panel', ['state'], []],
    ['Label', ['parent'], ['text']],
  ]);
  expect(trace.commits.map(({ text }) => text)).toEqual(['0', '1']);
  expect(trace.ending.states).toEqual([{ component: 'Panel', state: '{count: 1}' }]);
});

test('reads the state of one instance, and asks which of several', () =>
  simulate(async (sim) => {
    await sim.render(
      <div>
        <Counter />
        <Counter />
      </div>,
    );
    await sim.click(screen.getAllByRole('button')[1]);
    expect([sim.state(Counter, 0), sim.state('Counter', 1)]).toEqual([{ count: 0 }, { count: 1 }]);
    expect(() => sim.state(Counter)).toThrow('found 2 of Counter');
    expect(() => sim.state('Countr')).toThrow('found no Countr on the page. Mounted components: Counter.');
    expect(() => sim.renders(<Counter />)).toThrow('not an element');
    await sim.unmount();
    expect(() => sim.state(Counter)).toThrow('found no Counter');
  }));

from(16, () => {
  describe.each([false, true])('with strict: %s, renders equals a counter in the body', (strict) => {
    const bodies = {
      'without hooks': () => null,
      'with a bail-out': () => {
        const [, set] = React.useState(0);
        return <button onClick={() => set(1)} />;
      },
      'with an update during render': () => {
        const [clicks, setClicks] = React.useState(0);
        const [seen, setSeen] = React.useState(-1);
        if (seen !== clicks) setSeen(clicks);
        return <button onClick={() => setClicks(clicks + 1)} />;
      },
      'with memoised values and reducers': () => {
        const [n, add] = React.useReducer(
          (old) => old + 1,
          0,
          (initial) => initial,
        );
        return <button onClick={add}>{React.useMemo(() => n * 2, [n])}</button>;
      },
    };
    const wrappers = {
      function: (body) => body,
      memo: (body) => React.memo(body),
      'memo with a comparison': (body) => React.memo(body, () => false),
      forwardRef: (body) => React.forwardRef((_props, _ref) => body()),
      'memo of forwardRef': (body) => React.memo(React.forwardRef((_props, _ref) => body())),
    };
    for (const [kind, wrap] of Object.entries(wrappers)) {
      test.each(Object.keys(bodies))(`for a ${kind} %s`, (name) =>
        simulate(async (sim) => {
          let calls = 0;
          const Subject = wrap(() => {
            calls++;
            return bodies[name]();
          });
          await sim.render(<Subject />, { strict });
          for (let click = 0; click < 3 && screen.queryByRole('button'); click++) await sim.click(button());
          expect(calls).toBeGreaterThan(0);
          expect(sim.renders(Subject)).toBe(calls);
        }),
      );
    }

    test('for a class', () =>
      simulate(async (sim) => {
        let calls = 0;
        class Counted extends Counter {
          render() {
            calls++;
            return super.render();
          }
        }
        await sim.render(<Counted />, { strict });
        await sim.click(button());
        expect([sim.renders(Counted), sim.commits(Counted)]).toEqual([calls, 2]);
      }));

    test('for components that suspend and their siblings', () =>
      simulate(async (sim) => {
        const calls = { Slow: 0, SlowClass: 0, Sibling: 0 };
        let data: unknown;
        const loading = sim.request('data').then((value) => (data = value));
        const read = (name) => {
          calls[name]++;
          if (!data) throw loading;
          return data;
        };
        const Slow = () => read('Slow');
        const Sibling = () => void calls.Sibling++ ?? null;
        class SlowClass extends React.Component {
          render = () => read('SlowClass');
        }
        await sim.render(
          <React.Suspense fallback="…">
            <Sibling />
            <Slow />
            <SlowClass />
          </React.Suspense>,
          { strict },
        );
        expect(sim.commits(Slow)).toBe(0);
        await sim.resolve('data', 'ok');
        await sim.settle();
        expect({ Slow: sim.renders(Slow), SlowClass: sim.renders(SlowClass), Sibling: sim.renders(Sibling) }).toEqual(
          calls,
        );
        expect([sim.commits(Slow), sim.commits(SlowClass), sim.commits(Sibling)]).toEqual([1, 1, 1]);
      }));
  });

  test('a bail-out is a render and no commit', () =>
    simulate(async (sim) => {
      function Once() {
        const [, set] = React.useState(0);
        return <button onClick={() => set(1)} />;
      }
      await sim.render(<Once />);
      await sim.click(button());
      await sim.click(button());
      expect([sim.renders(Once), sim.commits(Once)]).toEqual([3, 2]);
    }));

  test('a memo counts its own uses, and the function inside it all uses', () =>
    simulate(async (sim) => {
      const Plain = () => null;
      const Memo = React.memo(Plain);
      const Lazy = React.lazy(async () => ({ default: Memo }));
      await sim.render(
        <React.Suspense fallback="">
          <Plain />
          <Memo />
          <Lazy />
        </React.Suspense>,
      );
      await sim.settle();
      expect([sim.commits(Plain), sim.commits(Memo), sim.commits(Lazy), sim.commits('Plain')]).toEqual([3, 2, 1, 3]);
    }));

  test('names a context, StrictMode and an update during render as causes', async () => {
    const Theme = React.createContext(0);
    const Themed = React.memo(function Themed() {
      const theme = React.useContext(Theme);
      const [seen, setSeen] = React.useState(theme);
      if (seen !== theme) setSeen(theme);
      return null;
    });
    const causes = async (strict) => {
      const trace = await simulate(async (sim) => {
        await sim.render(
          <Theme.Provider value={1}>
            <Themed />
          </Theme.Provider>,
          { strict },
        );
        if (!strict)
          await sim.rerender(
            <Theme.Provider value={2}>
              <Themed />
            </Theme.Provider>,
          );
      });
      return trace.renders.map((render) => render.causes.join());
    };
    expect(await causes(false)).toEqual(['mount', 'context', 'update during render']);
    expect(await causes(true)).toEqual(['mount', 'strict mode']);
  });

  test('the state of a function is its state hooks in order, and its effects are in the trace', () =>
    simulate(async (sim) => {
      function Form() {
        const [name, setName] = React.useState('a');
        React.useRef(1);
        if (target.major >= 18) React.useTransition();
        React.useEffect(() => () => {}, [name]);
        React.useReducer((n) => n, 7);
        return <button onClick={() => setName('b')} />;
      }
      await sim.render(<Form />);
      await sim.click(button());
      expect(sim.state(Form)).toEqual(['b', 7]);
      expect(sim.trace.effects.map(({ component, kind, phase }) => `${component} ${kind} ${phase}`)).toEqual([
        'Form passive run',
        'Form passive cleanup',
        'Form passive run',
      ]);
    }));
});

from(19, () => {
  test.each([false, true])('counts around use() and leaves out the flags of useActionState (strict: %s)', (strict) =>
    simulate(async (sim) => {
      let calls = 0;
      const name = Promise.resolve('Ada');
      function Greeting() {
        calls++;
        React.useActionState((state) => state, 'idle');
        const text = React.use(name);
        React.useState(1);
        return text;
      }
      await sim.run('start', () => {});
      await sim.render(
        <React.Suspense fallback="…">
          <p />
        </React.Suspense>,
        { strict },
      );
      await sim.rerender(
        <React.Suspense fallback="…">
          <Greeting />
        </React.Suspense>,
      );
      await sim.settle();
      expect(sim.renders(Greeting)).toBe(calls);
      expect(sim.state(Greeting)).toEqual(['idle', 1]);
    }),
  );
});
