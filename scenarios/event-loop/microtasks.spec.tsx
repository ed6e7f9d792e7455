import { type ChangeEvent, Component, useEffect, useState } from 'react';
import { type Sim, screen, simulate, target } from 'react-interleave';
import { testWith } from '../support';

/** A button with two native click listeners, each of which queues a microtask. */
class Doorbell extends Component<{ log: Sim['log'] }> {
  listen = (button: HTMLButtonElement | null) => {
    for (const listener of ['first', 'second']) {
      button?.addEventListener('click', () => {
        this.props.log(listener);
        Promise.resolve().then(() => this.props.log(`${listener} microtask`));
      });
    }
  };
  override render() {
    return (
      <button type="button" ref={this.listen}>
        Ring
      </button>
    );
  }
}

// The browser runs microtasks whenever the stack empties, and for real input that is after each listener.
test('microtask-between-listeners: microtasks run between two listeners of one real click', () =>
  simulate(async (sim) => {
    await sim.render(<Doorbell log={sim.log} />);
    await sim.click(screen.getByRole('button', { name: 'Ring' }));
    expect(sim.logs).toEqual(['first', 'first microtask', 'second', 'second microtask']);
    expect(sim.renders(Doorbell)).toBe(1);
    expect(sim.state(Doorbell)).toBeNull();
    expect(sim.warnings).toEqual([]);
  }));

// The caller of click() stays on the stack throughout, so microtasks wait until it returns.
test('no-microtask-in-scripted-click: no microtask runs between the listeners of element.click()', () =>
  simulate(async (sim) => {
    function Porch() {
      function ringByScript() {
        screen.getByRole('button', { name: 'Ring' }).click();
        sim.log('click() returned');
      }
      return (
        <div>
          <button type="button" onClick={ringByScript}>
            Ring for me
          </button>
          <Doorbell log={sim.log} />
        </div>
      );
    }

    await sim.render(<Porch />);
    await sim.click(screen.getByRole('button', { name: 'Ring for me' }));
    expect(sim.logs).toEqual(['first', 'second', 'click() returned', 'first microtask', 'second microtask']);
    expect(sim.renders(Doorbell)).toBe(1);
    expect(sim.state(Doorbell)).toBeNull();
    expect(sim.warnings).toEqual([]);
  }));

// A legacy root renders in the setter; a concurrent one in a microtask, since window.event is still the click.
testWith.hooks('await-chain-after-click: each update of an async click handler is on the page one await later', () =>
  simulate(async (sim) => {
    function Wizard() {
      const [step, setStep] = useState(0);
      async function runAll() {
        for (const next of [1, 2, 3]) {
          setStep(next);
          await Promise.resolve();
          sim.log('page shows', screen.getByRole('status').textContent);
        }
      }
      return (
        <div>
          <output>{step}</output>
          <button type="button" onClick={runAll}>
            Run all steps
          </button>
        </div>
      );
    }

    await sim.render(<Wizard />);
    await sim.click(screen.getByRole('button', { name: 'Run all steps' }));
    expect(sim.logs).toEqual(['page shows 1', 'page shows 2', 'page shows 3']);
    expect(sim.state(Wizard)).toEqual([3]);
    expect(sim.renders(Wizard)).toBe(4);
    expect(sim.warnings).toEqual([]);
  }),
);

// With no input under way, a concurrent root renders in a task of its own, which comes after every microtask.
testWith.hooks('response-then-microtask: one await after a reply, only a legacy root has updated the page', () =>
  simulate(async (sim) => {
    const fetchName = sim.service('name', () => 'Ada');

    function Profile() {
      const [name, setName] = useState('nobody');
      const [loading, setLoading] = useState(true);
      useEffect(() => {
        fetchName().then(async (fetched) => {
          setName(fetched);
          await Promise.resolve();
          sim.log('page shows', screen.getByRole('status').textContent);
          setLoading(false);
        });
      }, []);
      return (
        <output>
          {name}
          {loading && ' (loading)'}
        </output>
      );
    }

    await sim.render(<Profile />);
    await sim.resolve('name');
    expect(sim.logs).toEqual([target.concurrent ? 'page shows nobody (loading)' : 'page shows Ada (loading)']);
    expect(screen.getByRole('status').textContent).toBe('Ada');
    expect(sim.renders(Profile)).toBe(target.concurrent ? 2 : 3);
    expect(sim.warnings).toEqual([]);
  }),
);

// As soon as the handler returns, React resets a controlled input to its `value`, which has not changed yet.
testWith.hooks('controlled-input-set-late: an input set in a microtask loses each key for a moment', () =>
  simulate(async (sim) => {
    function NameField() {
      const [name, setName] = useState('');
      function change({ target: input }: ChangeEvent<HTMLInputElement>) {
        const typed = input.value;
        Promise.resolve().then(() => {
          sim.log(`typed "${typed}", input holds "${input.value}"`);
          setName(typed);
        });
      }
      return <input aria-label="Name" value={name} onChange={change} />;
    }

    await sim.render(<NameField />);
    await sim.type(screen.getByRole('textbox', { name: 'Name' }), 'ab');
    expect(sim.logs).toEqual(['typed "a", input holds ""', 'typed "ab", input holds "a"']);
    expect(sim.state(NameField)).toEqual(['ab']);
    expect(sim.renders(NameField)).toBe(3);
    expect(sim.warnings).toEqual([]);
  }),
);
