import { Component, PureComponent } from 'react';
import { type Sim, screen, simulate } from 'react-interleave';

interface Books {
  books: string[];
}

function Shelf({ owner }: { owner: Component<object, Books> }) {
  const { books } = owner.state;
  const pushAndSet = () => {
    books.push('Emma');
    owner.setState({ books });
  };
  const pushAndForce = () => {
    books.push('Kim');
    owner.forceUpdate();
  };
  return (
    <div>
      <button type="button" onClick={() => owner.setState({ books })}>
        Set the same array
      </button>
      <button type="button" onClick={pushAndSet}>
        Push and set
      </button>
      <button type="button" onClick={pushAndForce}>
        Push and force
      </button>
      <button type="button" onClick={() => owner.setState({ books: [...books, 'Ulysses'] })}>
        Set a copy
      </button>
      <output>{books.join(', ')}</output>
    </div>
  );
}

// Without shouldComponentUpdate, React never compares a class's new state with the old.
test('force-update-and-should-update/plain: any setState renders a plain class, so a mutation shows', () =>
  simulate(async (sim) => {
    class Bookcase extends Component<object, Books> {
      override state = { books: ['Dune'] };

      override render() {
        return <Shelf owner={this} />;
      }
    }
    await sim.render(<Bookcase />);

    await sim.click(screen.getByRole('button', { name: 'Set the same array' }));
    expect(sim.renders(Bookcase)).toBe(2);

    await sim.click(screen.getByRole('button', { name: 'Push and set' }));
    expect(screen.getByRole('status').textContent).toBe('Dune, Emma');

    await sim.click(screen.getByRole('button', { name: 'Push and force' }));
    await sim.click(screen.getByRole('button', { name: 'Set a copy' }));
    expect(screen.getByRole('status').textContent).toBe('Dune, Emma, Kim, Ulysses');
    expect(sim.renders(Bookcase)).toBe(5);
    expect(sim.warnings).toEqual([]);
  }));

// PureComponent compares each key by identity, and forceUpdate skips the comparison.
test('force-update-and-should-update/pure: a pure class misses a mutated array until forceUpdate', () =>
  simulate(async (sim) => {
    class Bookcase extends PureComponent<object, Books> {
      override state = { books: ['Dune'] };

      override render() {
        return <Shelf owner={this} />;
      }
    }
    await sim.render(<Bookcase />);
    const books = screen.getByRole('status');

    await sim.click(screen.getByRole('button', { name: 'Set the same array' }));
    await sim.click(screen.getByRole('button', { name: 'Push and set' }));
    expect(books.textContent).toBe('Dune');
    expect(sim.renders(Bookcase)).toBe(1);

    await sim.click(screen.getByRole('button', { name: 'Push and force' }));
    expect(books.textContent).toBe('Dune, Emma, Kim');

    await sim.click(screen.getByRole('button', { name: 'Set a copy' }));
    expect(books.textContent).toBe('Dune, Emma, Kim, Ulysses');
    expect(sim.renders(Bookcase)).toBe(3);
    expect(sim.warnings).toEqual([]);
  }));

interface Sign {
  sign: string;
}

class Door extends Component<{ log: Sim['log'] }, Sign> {
  override state = { sign: 'Open' };

  override shouldComponentUpdate(_props: object, next: Sign) {
    this.props.log(`should update from ${this.state.sign} to ${next.sign}`);
    return true;
  }

  override componentDidUpdate(_props: object, previous: Sign) {
    this.props.log(`did update from ${previous.sign} to ${this.state.sign}`);
  }

  write(sign: string) {
    this.state.sign = sign;
  }

  writeThenSet = () => {
    this.write('Busy');
    this.setState({});
  };

  writeThenForce = () => {
    this.write('Away');
    this.forceUpdate();
  };

  setThenWrite = () => {
    this.setState({ sign: 'Queued' });
    this.write('Written');
  };

  override render() {
    return (
      <div>
        <button type="button" onClick={() => this.write('Closed')}>
          Write
        </button>
        <button type="button" onClick={this.writeThenSet}>
          Write, then set
        </button>
        <button type="button" onClick={this.writeThenForce}>
          Write, then force
        </button>
        <button type="button" onClick={this.setThenWrite}>
          Set, then write
        </button>
        <output>{this.state.sign}</output>
      </div>
    );
  }
}

// this.state is a plain object, which React does not watch.
test('direct-mutation/alone: a write to this.state changes the state and not the page', () =>
  simulate(async (sim) => {
    await sim.render(<Door log={sim.log} />);
    await sim.click(screen.getByRole('button', { name: 'Write' }));

    expect(sim.state(Door)).toEqual({ sign: 'Closed' });
    expect(screen.getByRole('status').textContent).toBe('Open');
    expect(sim.renders(Door)).toBe(1);
    expect(sim.warnings).toEqual([]);
  }));

// The object that was written to is the one that React keeps as the previous state.
test('direct-mutation/then-render: a later render shows the write, but lifecycle methods see no change', () =>
  simulate(async (sim) => {
    await sim.render(<Door log={sim.log} />);

    await sim.click(screen.getByRole('button', { name: 'Write, then set' }));
    expect(screen.getByRole('status').textContent).toBe('Busy');
    expect(sim.logs).toEqual(['should update from Busy to Busy', 'did update from Busy to Busy']);

    await sim.click(screen.getByRole('button', { name: 'Write, then force' }));
    expect(screen.getByRole('status').textContent).toBe('Away');
    expect(sim.logs.slice(2)).toEqual(['did update from Away to Away']);
    expect(sim.renders(Door)).toBe(3);
    expect(sim.warnings).toEqual([]);
  }));

// The queue is merged over the state after the handler, whatever the order of the two lines.
test('direct-mutation/after-set-state: a write loses to an update that was queued before it', () =>
  simulate(async (sim) => {
    await sim.render(<Door log={sim.log} />);
    await sim.click(screen.getByRole('button', { name: 'Set, then write' }));

    expect(screen.getByRole('status').textContent).toBe('Queued');
    expect(sim.logs).toEqual(['should update from Written to Queued', 'did update from Written to Queued']);
    expect(sim.renders(Door)).toBe(2);
    expect(sim.warnings).toEqual([]);
  }));
