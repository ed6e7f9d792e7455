import { Component, memo, PureComponent, useCallback, useMemo, useState } from 'react';
import { screen, simulate } from 'react-interleave';
import { testWith } from '../support';

interface ButtonProps {
  onPress(): void;
}

// Without memo React does not compare props at all, and with it an inline function is a new prop each time.
testWith.hooks('memo-needs-stable-callback: a child skips a render only with both memo and a stable callback', () =>
  simulate(async (sim) => {
    const Heading = () => <h1>Notes</h1>;
    const Discard = ({ onPress }: ButtonProps) => (
      <button type="button" onClick={onPress}>
        Discard
      </button>
    );
    const Cancel = ({ onPress }: ButtonProps) => (
      <button type="button" onClick={onPress}>
        Cancel
      </button>
    );
    const MemoReset = memo(function Reset({ onPress }: ButtonProps) {
      return (
        <button type="button" onClick={onPress}>
          Reset
        </button>
      );
    });
    const MemoClear = memo(function Clear({ onPress }: ButtonProps) {
      return (
        <button type="button" onClick={onPress}>
          Clear
        </button>
      );
    });

    function Notepad() {
      const [note, setNote] = useState('');
      const inline = () => setNote('');
      const stable = useCallback(() => setNote(''), []);
      return (
        <div>
          <Heading />
          <input aria-label="Note" value={note} onChange={(event) => setNote(event.target.value)} />
          <Discard onPress={inline} />
          <Cancel onPress={stable} />
          <MemoReset onPress={inline} />
          <MemoClear onPress={stable} />
        </div>
      );
    }
    await sim.render(<Notepad />);
    await sim.type(screen.getByRole('textbox', { name: 'Note' }), 'hi');

    expect(sim.state(Notepad)).toEqual(['hi']);
    expect(sim.renders(Notepad)).toBe(3);
    expect(sim.renders(Heading)).toBe(3);
    expect(sim.renders(Discard)).toBe(3);
    expect(sim.renders(Cancel)).toBe(3);
    expect(sim.renders(MemoReset)).toBe(3);
    expect(sim.renders(MemoClear)).toBe(1);
    expect(sim.warnings).toEqual([]);
  }),
);

// A class field is made once for the instance, and an arrow in `render` once for each render.
test('pure-component-callbacks: a PureComponent skips renders for a method, and not for an inline arrow', () =>
  simulate(async (sim) => {
    class Pedal extends PureComponent<ButtonProps> {
      override render() {
        return (
          <button type="button" onClick={this.props.onPress}>
            Pedal
          </button>
        );
      }
    }

    class Lever extends PureComponent<ButtonProps> {
      override render() {
        return (
          <button type="button" onClick={this.props.onPress}>
            Lever
          </button>
        );
      }
    }

    class Loom extends Component<object, { rows: number }> {
      override state = { rows: 0 };
      weave = () => this.setState(({ rows }) => ({ rows: rows + 1 }));

      override render() {
        return (
          <div>
            <Pedal onPress={this.weave} />
            <Lever onPress={() => this.weave()} />
            <output>{this.state.rows}</output>
          </div>
        );
      }
    }
    await sim.render(<Loom />);
    await sim.click(screen.getByRole('button', { name: 'Pedal' }));
    await sim.click(screen.getByRole('button', { name: 'Lever' }));

    expect(screen.getByRole('status').textContent).toBe('2');
    expect(sim.renders(Loom)).toBe(3);
    expect(sim.renders(Pedal)).toBe(1);
    expect(sim.renders(Lever)).toBe(3);
    expect(sim.warnings).toEqual([]);
  }));

// memo's comparison is about props, and is not asked when the component updates itself.
testWith.hooks('memo-and-own-state/memo: memo never blocks a change of own state', () =>
  simulate(async (sim) => {
    function Likes() {
      const [likes, setLikes] = useState(0);
      return (
        <button type="button" onClick={() => setLikes(likes + 1)}>
          Likes: {likes}
        </button>
      );
    }
    const AlwaysEqualLikes = memo(Likes, () => true);
    await sim.render(<AlwaysEqualLikes />);
    await sim.click(screen.getByRole('button'));

    expect(screen.getByRole('button').textContent).toBe('Likes: 1');
    expect(sim.renders(Likes)).toBe(2);
    expect(sim.warnings).toEqual([]);
  }),
);

// shouldComponentUpdate is asked about state too, and React stores the new state whatever it answers.
testWith.react16('memo-and-own-state/class: shouldComponentUpdate can keep a change of own state off the page', () =>
  simulate(async (sim) => {
    class FrozenLikes extends Component<object, { likes: number }> {
      override state = { likes: 0 };
      like = () => this.setState({ likes: 1 }, () => sim.log('callback sees', this.state.likes));

      override shouldComponentUpdate() {
        return false;
      }

      override render() {
        return (
          <button type="button" onClick={this.like}>
            Likes: {this.state.likes}
          </button>
        );
      }
    }
    await sim.render(<FrozenLikes />);
    await sim.click(screen.getByRole('button'));

    expect(screen.getByRole('button').textContent).toBe('Likes: 0');
    expect(sim.state(FrozenLikes)).toEqual({ likes: 1 });
    expect(sim.logs).toEqual(['callback sees 1']);
    expect(sim.renders(FrozenLikes)).toBe(1);
    expect(sim.warnings).toEqual([]);
  }),
);

// useMemo holds one result, and hands back that very array for as long as its dependencies stay the same.
testWith.hooks('use-memo-recomputes: useMemo recomputes when a dependency changes, even back to an old value', () =>
  simulate(async (sim) => {
    const Bargains = memo(function Bargains({ prices }: { prices: number[] }) {
      return <output aria-label="Bargains">{prices.join(', ')}</output>;
    });
    const Offers = memo(function Offers({ prices }: { prices: number[] }) {
      return <output aria-label="Offers">{prices.join(', ')}</output>;
    });

    function pricesUnder(limit: number, caller: string) {
      sim.log(caller, 'filters under', limit);
      return [2, 4, 8].filter((price) => price < limit);
    }

    function Market() {
      const [limit, setLimit] = useState(5);
      const [open, setOpen] = useState(false);
      const bargains = useMemo(() => pricesUnder(limit, 'useMemo'), [limit]);
      const offers = pricesUnder(limit, 'body');
      return (
        <div>
          <button type="button" disabled={open} onClick={() => setOpen(true)}>
            Open
          </button>
          <button type="button" onClick={() => setLimit(3)}>
            Under 3
          </button>
          <button type="button" onClick={() => setLimit(5)}>
            Under 5
          </button>
          <Bargains prices={bargains} />
          <Offers prices={offers} />
        </div>
      );
    }
    await sim.render(<Market />);
    const bargains = screen.getByRole('status', { name: 'Bargains' });

    await sim.click(screen.getByRole('button', { name: 'Open' }));
    expect(sim.logs).toEqual(['useMemo filters under 5', 'body filters under 5', 'body filters under 5']);
    expect(sim.renders(Bargains)).toBe(1);

    await sim.click(screen.getByRole('button', { name: 'Under 3' }));
    expect(sim.logs.slice(3)).toEqual(['useMemo filters under 3', 'body filters under 3']);
    expect(bargains.textContent).toBe('2');

    await sim.click(screen.getByRole('button', { name: 'Under 5' }));
    expect(sim.logs.slice(5)).toEqual(['useMemo filters under 5', 'body filters under 5']);
    expect(bargains.textContent).toBe('2, 4');

    expect(sim.renders(Market)).toBe(4);
    expect(sim.renders(Bargains)).toBe(3);
    expect(sim.renders(Offers)).toBe(4);
    expect(sim.warnings).toEqual([]);
  }),
);
