import { Component } from 'react';
import { flushSync } from 'react-dom';
import { screen, simulate } from 'react-interleave';
import { testWith } from '../support';

// A batch renders from the top down, so the child's updater runs when its new props are known.
test('parent-and-child-in-one-batch: props lag as this.state does, but an updater gets the new ones', () =>
  simulate(async (sim) => {
    class Bill extends Component<{ fare: number }, { byObject: number; byUpdater: number }> {
      override state = { byObject: 0, byUpdater: 0 };

      override componentDidUpdate() {
        sim.log('Bill did update');
      }

      charge() {
        sim.log('Bill reads fare', this.props.fare);
        this.setState({ byObject: this.state.byObject + this.props.fare });
        this.setState((state, props) => ({ byUpdater: state.byUpdater + props.fare }));
      }

      override render() {
        sim.log('Bill renders fare', this.props.fare);
        return <output>{this.state.byUpdater}</output>;
      }
    }

    class Taxi extends Component<object, { fare: number }> {
      override state = { fare: 1 };
      bill: Bill | null = null;

      override componentDidUpdate() {
        sim.log('Taxi did update');
      }

      ride = () => {
        this.setState({ fare: 10 });
        sim.log('Taxi reads fare', this.state.fare);
        this.bill?.charge();
      };

      override render() {
        sim.log('Taxi renders fare', this.state.fare);
        return (
          <div>
            <button type="button" onClick={this.ride}>
              Ride
            </button>
            <Bill
              fare={this.state.fare}
              ref={(bill) => {
                this.bill = bill;
              }}
            />
          </div>
        );
      }
    }
    await sim.render(<Taxi />);
    await sim.click(screen.getByRole('button', { name: 'Ride' }));

    expect(sim.state(Bill)).toEqual({ byObject: 1, byUpdater: 10 });
    expect(sim.logs).toEqual([
      'Taxi renders fare 1',
      'Bill renders fare 1',
      'Taxi reads fare 1',
      'Bill reads fare 1',
      'Taxi renders fare 10',
      'Bill renders fare 10',
      'Bill did update',
      'Taxi did update',
    ]);
    expect(sim.renders(Taxi)).toBe(2);
    expect(sim.renders(Bill)).toBe(2);
    expect(sim.warnings).toEqual([]);
  }));

// flushSync renders and commits before it returns, even inside a React handler.
testWith.react16('flush-after-each-update: flushing each update keeps the page current, at a render for each', () =>
  simulate(async (sim) => {
    function Dial({ miles }: { miles: number }) {
      return <output>{miles}</output>;
    }

    class Odometer extends Component<object, { miles: number }> {
      override state = { miles: 0 };
      addMile = () => this.setState(({ miles }) => ({ miles: miles + 1 }));

      drive(step: () => void) {
        for (let i = 0; i < 15; i++) step();
        sim.log('state', this.state.miles, 'page', screen.getByRole('status').textContent);
      }

      override render() {
        return (
          <div>
            <button type="button" onClick={() => this.drive(this.addMile)}>
              Drive
            </button>
            <button type="button" onClick={() => this.drive(() => flushSync(this.addMile))}>
              Drive and flush
            </button>
            <Dial miles={this.state.miles} />
          </div>
        );
      }
    }
    await sim.render(<Odometer />);

    await sim.click(screen.getByRole('button', { name: 'Drive' }));
    expect(screen.getByRole('status').textContent).toBe('15');
    expect(sim.renders(Odometer)).toBe(2);

    await sim.click(screen.getByRole('button', { name: 'Drive and flush' }));
    expect(screen.getByRole('status').textContent).toBe('30');
    expect(sim.renders(Odometer)).toBe(17);
    expect(sim.renders(Dial)).toBe(17);

    expect(sim.logs).toEqual(['state 0 page 0', 'state 30 page 30']);
    expect(sim.warnings).toEqual([]);
  }),
);

// The update of a click is committed within the click's own task, and the browser paints only between tasks.
test('busy-class-never-framed: a class added before setState and removed in its callback is never painted', () =>
  simulate(async (sim) => {
    const { classList } = document.body;

    class Report extends Component<object, { page: number }> {
      override state = { page: 1 };

      override componentDidUpdate() {
        sim.log('did update to', screen.getByRole('status').textContent);
      }

      turn = () => {
        classList.add('busy');
        requestAnimationFrame(() => sim.log('frame: busy is', classList.contains('busy')));
        this.setState({ page: 2 }, () => {
          sim.log('callback: busy is', classList.contains('busy'));
          classList.remove('busy');
        });
        sim.log('handler done');
      };

      override render() {
        return (
          <div>
            <button type="button" onClick={this.turn}>
              Next page
            </button>
            <output>Page {this.state.page}</output>
          </div>
        );
      }
    }
    await sim.render(<Report />);
    await sim.click(screen.getByRole('button', { name: 'Next page' }));
    await sim.frame();

    expect(sim.logs).toEqual([
      'handler done',
      'did update to Page 2',
      'callback: busy is true',
      'frame: busy is false',
    ]);
    expect(sim.state(Report)).toEqual({ page: 2 });
    expect(sim.renders(Report)).toBe(2);
    expect(sim.warnings).toEqual([]);
  }));
