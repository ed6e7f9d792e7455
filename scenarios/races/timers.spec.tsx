import { Component, type ReactNode, useState } from 'react';
import { screen, simulate, target } from 'react-interleave';
import { testWith } from '../support';

const DELAY_MS = 2000;

/** Counts each vote twice: from the value that its render saw, and with an updater. */
function Votes() {
  const [byClosure, setByClosure] = useState(0);
  const [byUpdater, setByUpdater] = useState(0);
  const vote = () => {
    setByClosure(byClosure + 1);
    setByUpdater((latest) => latest + 1);
  };
  return (
    <div>
      <button type="button" onClick={vote}>
        Vote now
      </button>
      <button type="button" onClick={() => setTimeout(vote, DELAY_MS)}>
        Vote later
      </button>
      <output>{`closure ${byClosure}, updater ${byUpdater}`}</output>
    </div>
  );
}

// The timer holds the `vote` of the first render, in which the count is 0 for good.
testWith.hooks('delayed-increment: a delayed increment from a closure loses the click made meanwhile', () =>
  simulate(async (sim) => {
    await sim.render(<Votes />);
    await sim.click(screen.getByRole('button', { name: 'Vote later' }));
    await sim.click(screen.getByRole('button', { name: 'Vote now' }));
    expect(screen.getByRole('status').textContent).toBe('closure 1, updater 1');

    await sim.advance(DELAY_MS);
    expect(screen.getByRole('status').textContent).toBe('closure 1, updater 2');
    // In a timer, a legacy root renders for each of the two setters.
    expect(sim.renders(Votes)).toBe(target.concurrent ? 3 : 4);
    expect(sim.warnings).toEqual([]);
  }),
);

// A setter that is given a value replaces the state, however far that has moved on.
testWith.hooks('delayed-increment-rewinds: a delayed increment from a closure turns the count back', () =>
  simulate(async (sim) => {
    await sim.render(<Votes />);
    await sim.click(screen.getByRole('button', { name: 'Vote later' }));
    await sim.click(screen.getByRole('button', { name: 'Vote now' }));
    await sim.click(screen.getByRole('button', { name: 'Vote now' }));
    expect(screen.getByRole('status').textContent).toBe('closure 2, updater 2');

    await sim.advance(DELAY_MS);
    expect(screen.getByRole('status').textContent).toBe('closure 1, updater 3');
    expect(sim.renders(Votes)).toBe(target.concurrent ? 4 : 5);
    expect(sim.warnings).toEqual([]);
  }),
);

// Starting a timer renders nothing, so all three clicks use the same closure.
testWith.hooks('delayed-increment-burst: delayed increments from one render all write the same value', () =>
  simulate(async (sim) => {
    await sim.render(<Votes />);
    await sim.click(screen.getByRole('button', { name: 'Vote later' }));
    await sim.advance(100);
    await sim.click(screen.getByRole('button', { name: 'Vote later' }));
    await sim.click(screen.getByRole('button', { name: 'Vote now' }));
    await sim.settle();

    expect(screen.getByRole('status').textContent).toBe('closure 1, updater 3');
    expect(sim.renders(Votes)).toBe(target.concurrent ? 4 : 6);
    expect(sim.warnings).toEqual([]);
  }),
);

// React replaces this.props on the one instance, whereas each call of a function has props of its own.
testWith.hooks('delayed-read-class-and-function: a timer reads new props in a class, old ones in a function', () =>
  simulate(async (sim) => {
    class ClassParcel extends Component<{ town: string; children: ReactNode }> {
      ship = () => sim.log('class ships to', this.props.town);

      override render() {
        return <p onClick={() => setTimeout(this.ship, DELAY_MS)}>{this.props.children}</p>;
      }
    }

    function FunctionParcel({ town }: { town: string }) {
      const ship = () => sim.log('function ships to', town);
      return (
        <button type="button" onClick={() => setTimeout(ship, DELAY_MS)}>
          Send
        </button>
      );
    }

    function PostOffice() {
      const [town, setTown] = useState('Leeds');
      return (
        <div>
          <ClassParcel town={town}>
            <FunctionParcel town={town} />
          </ClassParcel>
          <button type="button" onClick={() => setTown('York')}>
            Move to York
          </button>
        </div>
      );
    }
    await sim.render(<PostOffice />);
    await sim.click(screen.getByRole('button', { name: 'Send' }));
    await sim.click(screen.getByRole('button', { name: 'Move to York' }));
    await sim.advance(DELAY_MS);

    expect(sim.logs).toEqual(['function ships to Leeds', 'class ships to York']);
    expect(sim.state(PostOffice)).toEqual(['York']);
    expect(sim.renders(ClassParcel)).toBe(2);
    expect(sim.renders(FunctionParcel)).toBe(2);
    expect(sim.warnings).toEqual([]);
  }),
);

// An updater is part of rendering, and StrictMode, which React 15 lacks, calls it twice to expose side effects.
test('timer-inside-updater: an updater that starts a timer starts it after the handler, and twice in StrictMode', () =>
  simulate(async (sim) => {
    class Library extends Component<object, { copies: number }> {
      override state = { copies: 1 };
      takeBack = () => this.setState(({ copies }) => ({ copies: copies + 1 }));

      lend = () => {
        this.setState(({ copies }) => {
          sim.log('timer started');
          setTimeout(this.takeBack, DELAY_MS);
          return { copies: copies - 1 };
        });
        sim.log('handler done');
      };

      override render() {
        return (
          <div>
            <button type="button" onClick={this.lend}>
              Lend
            </button>
            <output>{this.state.copies}</output>
          </div>
        );
      }
    }
    await sim.render(<Library />, { strict: true });
    await sim.click(screen.getByRole('button', { name: 'Lend' }));
    expect(screen.getByRole('status').textContent).toBe('0');

    await sim.advance(DELAY_MS);
    if (target.major === 15) {
      expect(sim.logs).toEqual(['handler done', 'timer started']);
      expect(screen.getByRole('status').textContent).toBe('1');
      expect(sim.renders(Library)).toBe(3);
    } else {
      expect(sim.logs).toEqual(['handler done', 'timer started', 'timer started']);
      expect(screen.getByRole('status').textContent).toBe('2');
      // Both timers are due together, and fire before a concurrent root gets to render.
      expect(sim.renders(Library)).toBe(target.concurrent ? 6 : 8);
      expect(sim.commits(Library)).toBe(target.concurrent ? 3 : 4);
    }
    expect(sim.warnings).toEqual([]);
  }));
