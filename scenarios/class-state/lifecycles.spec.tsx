import { Component } from 'react';
import { screen, simulate, target } from 'react-interleave';

// React 15 knows only the plain name, which later versions warn about.
const WILL_RECEIVE_PROPS = target.major === 15 ? 'componentWillReceiveProps' : 'UNSAFE_componentWillReceiveProps';

// React is already at work when it calls a lifecycle method, so every root queues the updates made there.
test('updates-in-lifecycles: componentDidMount and componentWillReceiveProps batch as a handler does', () =>
  simulate(async (sim) => {
    class Tally extends Component<{ round: number }, { byObject: number; byUpdater: number }> {
      override state = { byObject: 0, byUpdater: 0 };

      override componentDidMount() {
        this.addTwo();
        this.report('did mount');
      }

      [WILL_RECEIVE_PROPS]() {
        this.addTwo();
        this.report('will receive props');
      }

      addTwo() {
        for (let i = 0; i < 2; i++) {
          this.setState({ byObject: this.state.byObject + 1 });
          this.setState(
            ({ byUpdater }) => ({ byUpdater: byUpdater + 1 }),
            () => this.report('callback'),
          );
        }
      }

      report(when: string) {
        sim.log(`${when}: ${this.state.byObject} and ${this.state.byUpdater}`);
      }

      override render() {
        return <h1>Round {this.props.round}</h1>;
      }
    }

    class Quiz extends Component<object, { round: number }> {
      override state = { round: 1 };

      override render() {
        return (
          <div>
            <button type="button" onClick={() => this.setState({ round: 2 })}>
              Next round
            </button>
            <Tally round={this.state.round} />
          </div>
        );
      }
    }
    await sim.render(<Quiz />);
    expect(sim.logs).toEqual(['did mount: 0 and 0', 'callback: 1 and 2', 'callback: 1 and 2']);
    expect(sim.renders(Tally)).toBe(2);

    // These updates join the render that the new props have begun, and cost none of their own.
    await sim.click(screen.getByRole('button', { name: 'Next round' }));
    expect(sim.logs.slice(3)).toEqual(['will receive props: 1 and 2', 'callback: 2 and 4', 'callback: 2 and 4']);
    expect(sim.state(Tally)).toEqual({ byObject: 2, byUpdater: 4 });
    expect(sim.renders(Tally)).toBe(3);
    expect(sim.warnings).toEqual([]);
  }));

// componentDidUpdate belongs to the commit, and a callback to one update, though it too waits for the commit.
test('callback-and-did-update: componentDidUpdate runs once for each batch, before all of its callbacks', () =>
  simulate(async (sim) => {
    class Radio extends Component<object, { channel: number }> {
      override state = { channel: 0 };

      override componentDidUpdate(_props: object, previous: Radio['state']) {
        sim.log(`did update from ${previous.channel} to ${this.state.channel}`);
      }

      scan = () => {
        for (const channel of [5, 9]) {
          this.setState({ channel }, () => sim.log(`callback for ${channel} sees ${this.state.channel}`));
        }
      };

      override render() {
        return (
          <div>
            <button type="button" onClick={this.scan}>
              Scan
            </button>
            <button type="button" onClick={() => this.setState({ channel: 12 })}>
              News
            </button>
            <output>{this.state.channel}</output>
          </div>
        );
      }
    }
    await sim.render(<Radio />);

    await sim.click(screen.getByRole('button', { name: 'Scan' }));
    expect(sim.logs).toEqual(['did update from 0 to 9', 'callback for 5 sees 9', 'callback for 9 sees 9']);

    await sim.click(screen.getByRole('button', { name: 'News' }));
    expect(sim.logs.slice(3)).toEqual(['did update from 9 to 12']);
    expect(screen.getByRole('status').textContent).toBe('12');
    expect(sim.renders(Radio)).toBe(3);
    expect(sim.warnings).toEqual([]);
  }));

// With no batch open a legacy root commits inside setState, whereas a concurrent root schedules a task.
test('rows-hidden-by-method: a method called outside any event changes the page at once only on a legacy root', () =>
  simulate(async (sim) => {
    const logRows = (when: string) => sim.log(when, screen.queryAllByRole('row').length, 'rows');

    class Timetable extends Component<object, { folded: boolean }> {
      override state = { folded: false };

      override componentDidUpdate() {
        logRows('did update:');
      }

      fold() {
        this.setState(({ folded }) => ({ folded: !folded }));
      }

      override render() {
        return (
          <table>
            <tbody>
              {['Bus', 'Tram'].map((line) => (
                <tr key={line} hidden={this.state.folded}>
                  <td>{line}</td>
                </tr>
              ))}
            </tbody>
          </table>
        );
      }
    }
    let timetable: Timetable | null = null;
    await sim.render(
      <Timetable
        ref={(instance) => {
          timetable = instance;
        }}
      />,
    );

    await sim.run('fold the timetable', () => {
      logRows('before:');
      timetable?.fold();
      logRows('after:');
    });

    expect(sim.logs).toEqual(
      target.concurrent
        ? ['before: 2 rows', 'after: 2 rows', 'did update: 0 rows']
        : ['before: 2 rows', 'did update: 0 rows', 'after: 0 rows'],
    );
    expect(sim.state(Timetable)).toEqual({ folded: true });
    expect(sim.renders(Timetable)).toBe(2);
    expect(sim.warnings).toEqual([]);
  }));
