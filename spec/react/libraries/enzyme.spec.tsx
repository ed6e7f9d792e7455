import * as React from 'react';
import { check, screen, simulate, target } from 'react-interleave';
import { mount, shallow, withEnzyme } from 'react-interleave/enzyme';
import { Search } from '../../scenario/explore/apps';
import { Counter, expectNextRunToWork, failureOf, from } from '../../support';
import { leaverFor, Quote, STRICT } from './apps';

const Label = ({ text }) => <b>{text}</b>;

function withAdapter() {
  describe.each([
    ['mount', mount],
    ['shallow', shallow],
  ])('%s', (name, render) => {
    test('counts the renders of simulate, setState and setProps, and reads the state', () =>
      simulate(async (sim) => {
        const wrapper = await render(sim, <Counter />);
        wrapper.find('button').simulate('click');
        expect([wrapper.text(), sim.renders(Counter)]).toEqual(['1', 2]);
        expect(wrapper.setState({ count: 5 }).text()).toBe('5');
        wrapper.setProps({ unused: true });
        expect([wrapper.text(), sim.state(Counter)]).toEqual(['5', { count: 5 }]);
        expect(sim.trace.renders.map(({ component, causes }) => `${component} ${causes}`)).toEqual([
          'Counter mount',
          'Counter state',
          'Counter state',
          'Counter parent',
        ]);
        expect(sim.trace.commits.map(({ text }) => text)).toEqual(['0', '1', '5', '5']);
      }, STRICT));

    test("what follows a reply or a timer is scheduled as in a browser, not by the adapter's act", () =>
      simulate(async (sim) => {
        const wrapper = await render(sim, <Quote load={sim.service('quote', () => 'hello')} />);
        wrapper.find('button').simulate('click');
        await sim.resolve('quote');
        const batches = name === 'mount' && target.concurrent;
        expect(sim.renders(Quote)).toBe(batches ? 3 : 4);
        await sim.advance(300);
        expect(wrapper.update().find('output').text()).toBe('shown hello');
        expect(sim.trace.moves[sim.trace.renders.at(-1).move].actor).toBe(batches ? 'react' : 'timers');
      }, STRICT));

    test('unmounts once, whether the test or the end of the run does it', async () => {
      const unmounted = [];
      const Leaver = leaverFor(unmounted);
      await simulate(async (sim) => {
        (await render(sim, <Leaver name="early" />)).unmount();
        await render(sim, <Leaver name="late" />);
        expect(unmounted).toEqual(['early']);
        expect(sim.state(Leaver)).toBeNull();
      }, STRICT);
      expect(unmounted).toEqual(['early', 'late']);
    });

    test('a race is found, and its fix passes', async () => {
      const typing = (guarded) => async (sim) => {
        const wrapper = await render(sim, <Search fixed={guarded} search={sim.service('search', (query) => query)} />);
        for (const value of ['a', 'ab']) {
          await sim.run(`type ${value}`, () => wrapper.find('input').simulate('change', { target: { value } }));
        }
        await sim.settle();
        expect(wrapper.update().find('output').text()).toBe('ab');
      };
      expect((await check(typing(false), STRICT)).failure.report).toContain('search#2 was answered before search#1');
      expect(await check(typing(true), STRICT)).toMatchObject({ ok: true, exhausted: true });
    });

    test('an error in render reaches the scenario, and the next run works', async () => {
      const Broken = () => {
        throw new Error('no data');
      };
      await simulate((sim) => expect(render(sim, <Broken />)).rejects.toThrow('no data'));
      // React 15 cannot render anything after a throw.
      if (target.major > 15) await expectNextRunToWork();
    });

    test('refuses a call without the sim, or without an element', async () => {
      expect(() => render(<Counter />)).toThrow(`${name} takes the scenario's sim first`);
      expect((await failureOf((sim) => render(sim, Counter))).message).toContain(`${name} needs an element`);
    });
  });

  test('mount puts the tree on the page, where real input reaches it', () =>
    simulate(async (sim) => {
      const wrapper = await mount(sim, <Counter />);
      await sim.click(wrapper.find('button').getDOMNode());
      expect(screen.getByRole('button').textContent).toBe('1');
    }, STRICT));

  test("mount takes enzyme's options", () =>
    simulate(async (sim) => {
      await mount(sim, <Counter />, { attachTo: document.createElement('div') });
      expect([document.body.textContent, sim.trace.commits.at(-1).text]).toEqual(['', '0']);
    }, STRICT));

  test('shallow renders no child until dive', () =>
    simulate(async (sim) => {
      const Parent = () => <p>{<Label text="deep" />}</p>;
      const wrapper = await shallow(sim, <Parent />);
      expect([sim.renders(Parent), sim.renders(Label)]).toEqual([1, 0]);
      expect(wrapper.find(Label).dive().text()).toBe('deep');
      expect(sim.renders(Label)).toBe(1);
      expect(wrapper.html()).toBe('<p><b>deep</b></p>');
    }, STRICT));

  from(16, () => {
    test.each([
      ['mount', mount],
      ['shallow', shallow],
    ])('%s counts a memo with hooks, and not the render that it skips', (_, render) =>
      simulate(async (sim) => {
        const Toggle = React.memo(function Toggle() {
          const [on, setOn] = React.useState(false);
          return <button onClick={() => setOn(true)}>{String(on)}</button>;
        });
        const wrapper = await render(sim, <Toggle size={1} />);
        wrapper.setProps({ size: 1 });
        expect([sim.renders(Toggle), sim.state(Toggle)]).toEqual([1, [false]]);
        wrapper.setProps({ size: 2 });
        expect(sim.renders(Toggle)).toBe(2);
      }, STRICT),
    );

    test("a hook's update in a timer raises no act warning", () =>
      simulate(async (sim) => {
        function Late() {
          const [text, setText] = React.useState('early');
          React.useEffect(() => void setTimeout(setText, 100, 'late'), []);
          return <p>{text}</p>;
        }
        const wrapper = await mount(sim, <Late />);
        await sim.advance(100);
        expect([wrapper.text(), sim.renders(Late)]).toEqual(['late', 2]);
      }, STRICT));
  });

  describe('the report of a failure', () => {
    const failing = (assertion) =>
      failureOf(async (sim) => {
        const wrapper = await mount(sim, <Counter />);
        const button = wrapper.find('button');
        await sim.run('add', () => wrapper.instance().add());
        assertion(wrapper, button);
      });
    const showsOne = (wrapper) => expect(wrapper.prop('children')).toBe(1);

    test('suggests update() for a root that is behind the tree', async () => {
      const { message } = await failing((wrapper) => showsOne(wrapper.find('button')));
      expect(message).toMatch(/wrapper is behind the tree.*Call wrapper\.update\(\)/);
    });

    test('suggests finding a child again', async () => {
      const { message } = await failing((wrapper, button) => wrapper.update() && showsOne(button));
      expect(message).toContain('then find the child again');
    });

    test('suggests nothing for a wrapper that is current', async () => {
      const { message } = await failing((wrapper) => expect(wrapper.update().find('button').text()).toBe('2'));
      expect(message).toContain('Expected');
      expect(message).not.toContain('behind the tree');
    });
  });

  test('withEnzyme names the adapter that it lacks', async () => {
    const { message } = await failureOf((sim) => withEnzyme({ enzyme: '3.11.0' }).mount(sim, <Counter />));
    expect(message).toMatch(/withEnzyme needs versions of enzyme and of \S*enzyme-adapter-react/);
  });
}

if (target.major < 19) withAdapter();

from(19, () => {
  test.each([mount, shallow])('says that there is no adapter, and what to use', async (render) => {
    const { message } = await failureOf((sim) => render(sim, <Counter />));
    expect(message).toMatch(/no adapter for React 19\. Use sim\.render.*react-interleave\/test-renderer/);
  });
});
