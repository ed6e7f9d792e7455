import { Component } from 'react';
import { type Sim, screen, simulate, target } from 'react-interleave';

afterEach(() => jest.restoreAllMocks());

// React connects an instance to its update queue only after the constructor has returned.
test('set-state-in-constructor: setState in a constructor does nothing, and warns', () =>
  simulate(async (sim) => {
    class Sprout extends Component<object, { stage: string }> {
      constructor(props: object) {
        super(props);
        this.state = { stage: 'seed' };
        this.setState({ stage: 'seedling' }, () => sim.log('callback'));
      }

      override render() {
        return <li>{this.state.stage}</li>;
      }
    }

    class Bed extends Component<object, { sown: boolean }> {
      override state = { sown: false };

      override render() {
        return (
          <div>
            <button type="button" onClick={() => this.setState({ sown: true })}>
              Sow another
            </button>
            <ul>
              <Sprout />
              {this.state.sown && <Sprout />}
            </ul>
          </div>
        );
      }
    }
    await sim.render(<Bed />);
    await sim.click(screen.getByRole('button', { name: 'Sow another' }));

    expect(screen.getAllByRole('listitem').map((item) => item.textContent)).toEqual(['seed', 'seed']);
    expect(sim.logs).toEqual([]);
    expect(sim.renders(Sprout)).toBe(3);
    // React 15 warns for each instance, and later versions once for the class.
    const notMounted = expect.stringContaining(
      target.major === 15
        ? 'Can only update a mounted or mounting component'
        : "Can't call setState on a component that is not yet mounted",
    );
    expect(sim.warnings).toEqual(target.major === 15 ? [notMounted, notMounted] : [notMounted]);
  }));

/** Passes setState what plain JavaScript can, and the types would refuse. */
class Stepper extends Component<{ log: Sim['log'] }, { step: number }> {
  override state = { step: 0 };

  attempt(update: unknown, callback?: unknown) {
    try {
      this.setState(update as never, callback as never);
      this.props.log('returned');
    } catch {
      this.props.log('threw');
    }
  }

  override render() {
    return (
      <div>
        <button type="button" onClick={() => this.attempt(null)}>
          Set null
        </button>
        <button type="button" onClick={() => this.attempt(undefined)}>
          Set undefined
        </button>
        <button type="button" onClick={() => this.attempt(7)}>
          Set a number
        </button>
        <button type="button" onClick={() => this.attempt({ step: 1 }, 'later')}>
          Call back a string
        </button>
        <output>{this.state.step}</output>
      </div>
    );
  }
}

// From React 16, null and undefined are the way to say that nothing changes.
test('set-state-arguments/nothing: null and undefined render nothing, except on React 15, which also warns', () =>
  simulate(async (sim) => {
    await sim.render(<Stepper log={sim.log} />);
    await sim.click(screen.getByRole('button', { name: 'Set null' }));
    await sim.click(screen.getByRole('button', { name: 'Set undefined' }));

    expect(sim.logs).toEqual(['returned', 'returned']);
    expect(screen.getByRole('status').textContent).toBe('0');
    expect(sim.renders(Stepper)).toBe(target.major === 15 ? 3 : 1);
    const noState = expect.stringContaining('You passed an undefined or null state object');
    expect(sim.warnings).toEqual(target.major === 15 ? [noState, noState] : []);
  }));

// setState checks its first argument before it queues anything.
test('set-state-arguments/number: a number makes setState throw at the call', () =>
  simulate(async (sim) => {
    await sim.render(<Stepper log={sim.log} />);
    await sim.click(screen.getByRole('button', { name: 'Set a number' }));

    expect(sim.logs).toEqual(['threw']);
    expect(screen.getByRole('status').textContent).toBe('0');
    expect(sim.renders(Stepper)).toBe(1);
    expect(sim.warnings).toEqual([]);
  }));

// React 15 throws at the call, with the state already queued; later versions throw in the commit,
// where an error that no boundary catches takes the whole tree with it.
test('set-state-arguments/callback: from React 16, a callback that is not a function unmounts the tree', () =>
  simulate(
    async (sim) => {
      // React 19 gives its advice on error boundaries through console.warn, which a run does not capture.
      jest.spyOn(console, 'warn').mockImplementation(() => {});
      const { container } = await sim.render(<Stepper log={sim.log} />);
      await sim.click(screen.getByRole('button', { name: 'Call back a string' }));

      expect(sim.renders(Stepper)).toBe(2);
      if (target.major === 15) {
        expect(sim.logs).toEqual(['threw']);
        expect(screen.getByRole('status').textContent).toBe('1');
        expect(sim.errors).toEqual([]);
        expect(sim.warnings).toEqual([]);
      } else {
        expect(sim.logs).toEqual(['returned']);
        expect(container.textContent).toBe('');
        expect(sim.errors.map((error) => error.message)).toEqual([
          'Invalid argument passed as callback. Expected a function. Instead received: later',
        ]);
        expect(sim.warnings[0]).toContain('Expected the last optional `callback` argument to be a function');
      }
    },
    { failOn: [] },
  ));

// The inner update lands on the queue that React is working through, and React 15 has already taken that queue away.
test('set-state-inside-updater: setState in an updater joins the same render, or on React 15 the next one', () =>
  simulate(async (sim) => {
    class Checkout extends Component<object, { sales: number; receipts: number }> {
      override state = { sales: 0, receipts: 0 };

      sell = () => {
        this.setState(({ sales }) => {
          this.setState(({ receipts }) => ({ receipts: receipts + 1 }));
          return { sales: sales + 1 };
        });
      };

      override render() {
        return (
          <button type="button" onClick={this.sell}>
            Sell
          </button>
        );
      }
    }
    await sim.render(<Checkout />);
    const sell = screen.getByRole('button', { name: 'Sell' });

    await sim.click(sell);
    expect(sim.state(Checkout)).toEqual({ sales: 1, receipts: target.major === 15 ? 0 : 1 });

    await sim.click(sell);
    expect(sim.state(Checkout)).toEqual({ sales: 2, receipts: target.major === 15 ? 1 : 2 });
    expect(sim.renders(Checkout)).toBe(3);
    expect(sim.warnings).toEqual(
      target.major === 15 ? [] : [expect.stringContaining('was scheduled from inside an update function')],
    );
  }));
