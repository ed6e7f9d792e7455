import { Component } from 'react';
import { screen, simulate, target } from 'react-interleave';

// A concurrent root has not rendered between the two callbacks of one promise, so both copy the same list.
test('children-report-together: of two children that report from one reply, a concurrent root loses the first', () =>
  simulate(async (sim) => {
    class Sensor extends Component<{ name: string; reading: Promise<unknown>; onReport(name: string): void }> {
      override componentDidMount() {
        this.props.reading.then(() => this.props.onReport(this.props.name));
      }

      override render() {
        return <li>{this.props.name}</li>;
      }
    }

    class Station extends Component<object, { byObject: string[]; byUpdater: string[] }> {
      override state = { byObject: [] as string[], byUpdater: [] as string[] };
      mast = sim.request('mast');
      gauge = sim.request('gauge');
      camera = sim.request('camera');

      report = (name: string) => {
        this.setState({ byObject: [...this.state.byObject, name] });
        this.setState(({ byUpdater }) => ({ byUpdater: [...byUpdater, name] }));
      };

      override render() {
        return (
          <ul>
            <Sensor name="wind" reading={this.mast} onReport={this.report} />
            <Sensor name="heat" reading={this.mast} onReport={this.report} />
            <Sensor name="rain" reading={this.gauge} onReport={this.report} />
            <Sensor name="fog" reading={this.camera} onReport={this.report} />
          </ul>
        );
      }
    }
    await sim.render(<Station />);

    await sim.resolve('mast');
    expect(sim.state(Station)).toEqual({
      byObject: target.concurrent ? ['heat'] : ['wind', 'heat'],
      byUpdater: ['wind', 'heat'],
    });
    expect(sim.renders(Station)).toBe(target.concurrent ? 2 : 5);

    // Replies that come one at a time lose nothing more.
    await sim.resolve('gauge');
    await sim.resolve('camera');
    expect(sim.state(Station)).toEqual({
      byObject: target.concurrent ? ['heat', 'rain', 'fog'] : ['wind', 'heat', 'rain', 'fog'],
      byUpdater: ['wind', 'heat', 'rain', 'fog'],
    });
    expect(sim.renders(Station)).toBe(target.concurrent ? 4 : 9);
    expect(sim.warnings).toEqual([]);
  }));

// An unmounted instance belongs to no root, so there is no render to apply the update and no commit to call back from.
test('class-response-after-unmount: setState on an unmounted class is dropped, and warns before React 18', () =>
  simulate(async (sim) => {
    const fetchPrice = sim.service('price', () => 42);

    class Quote extends Component<object, { price: number }> {
      override state = { price: 0 };

      override componentDidMount() {
        fetchPrice().then((price) => {
          this.setState({ price }, () => sim.log('callback'));
          sim.log('price', this.state.price);
        });
      }

      override render() {
        return <output>{this.state.price}</output>;
      }
    }

    class Ticker extends Component<object, { open: boolean }> {
      override state = { open: true };

      override render() {
        return (
          <div>
            <button type="button" onClick={() => this.setState({ open: false })}>
              Close
            </button>
            {this.state.open && <Quote />}
          </div>
        );
      }
    }
    await sim.render(<Ticker />);
    await sim.click(screen.getByRole('button', { name: 'Close' }));
    await sim.resolve('price');

    expect(screen.queryByRole('status')).toBeNull();
    expect(sim.logs).toEqual(['price 0']);
    expect(sim.renders(Quote)).toBe(1);
    const unmounted = expect.stringContaining(
      target.major === 15
        ? 'Can only update a mounted or mounting component'
        : "Can't perform a React state update on an unmounted component",
    );
    expect(sim.warnings).toEqual(target.major < 18 ? [unmounted] : []);
  }));
