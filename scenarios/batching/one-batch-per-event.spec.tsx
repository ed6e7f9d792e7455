import { Component, PureComponent, useReducer, useState } from 'react';
import { type Sim, screen, simulate, target } from 'react-interleave';
import { testWith } from '../support';

// React does not know of the keyup listener, so there a legacy root renders inside setState.
test('click-and-keyup: one method reads old state from onClick and, on a legacy root, new state from a listener', () =>
  simulate(async (sim) => {
    class Turnstile extends PureComponent<object, { guests: number }> {
      override state = { guests: 0 };

      override componentDidMount() {
        document.body.addEventListener('keyup', this.admit);
      }

      admit = ({ type }: { type: string }) => {
        this.setState({ guests: this.state.guests + 1 }, () => sim.log(type, 'callback'));
        sim.log(type, 'reads', this.state.guests);
      };

      override render() {
        return (
          <div>
            <button type="button" onClick={this.admit}>
              Admit
            </button>
            <output>{this.state.guests}</output>
          </div>
        );
      }
    }
    await sim.render(<Turnstile />);

    await sim.keyboard('{Enter}');
    expect(sim.logs).toEqual(
      target.concurrent ? ['keyup reads 0', 'keyup callback'] : ['keyup callback', 'keyup reads 1'],
    );

    await sim.click(screen.getByRole('button', { name: 'Admit' }));
    expect(sim.logs.slice(2)).toEqual(['click reads 1', 'click callback']);

    // The button has the focus now, so Enter clicks it as well.
    await sim.keyboard('{Enter}');
    expect(sim.logs.slice(4)).toEqual(
      target.concurrent
        ? ['click reads 2', 'click callback', 'keyup reads 3', 'keyup callback']
        : ['click reads 2', 'click callback', 'keyup callback', 'keyup reads 4'],
    );

    expect(screen.getByRole('status').textContent).toBe('4');
    expect(sim.renders(Turnstile)).toBe(5);
    expect(sim.warnings).toEqual([]);
  }));

// React runs all the handlers of an event from one native listener, and renders after the last.
test('bubbling-handlers: the outer handler of a bubbling click reads the state from before the click', () =>
  simulate(async (sim) => {
    class Card extends Component<object, { byObject: number; byUpdater: number }> {
      override state = { byObject: 0, byUpdater: 0 };

      count(handler: string) {
        sim.log(handler, 'reads', this.state.byObject);
        this.setState({ byObject: this.state.byObject + 1 });
        this.setState(({ byUpdater }) => ({ byUpdater: byUpdater + 1 }));
      }

      override render() {
        return (
          <article onClick={() => this.count('card')}>
            <button type="button" onClick={() => this.count('button')}>
              Like
            </button>
          </article>
        );
      }
    }
    await sim.render(<Card />);
    const like = screen.getByRole('button', { name: 'Like' });

    await sim.click(like);
    expect(sim.state(Card)).toEqual({ byObject: 1, byUpdater: 2 });

    await sim.click(like);
    expect(sim.state(Card)).toEqual({ byObject: 2, byUpdater: 4 });
    expect(sim.logs).toEqual(['button reads 0', 'card reads 0', 'button reads 1', 'card reads 1']);
    expect(sim.renders(Card)).toBe(3);
    expect(sim.warnings).toEqual([]);
  }));

const COLOURS = ['red', 'green', 'blue'];

/** Lights the tile under the mouse. The two scenarios below differ only in `light`. */
abstract class TileRow extends Component<{ log: Sim['log'] }, { lit: Record<string, boolean> }> {
  override state: { lit: Record<string, boolean> } = { lit: {} };

  abstract light(colour: string, on: boolean): void;

  hovered(colour: string, on: boolean) {
    this.props.log(on ? 'enter' : 'leave', colour);
    this.light(colour, on);
  }

  override render() {
    return (
      <div>
        <h1>Palette</h1>
        {COLOURS.map((colour) => (
          <p
            key={colour}
            onMouseEnter={() => this.hovered(colour, true)}
            onMouseLeave={() => this.hovered(colour, false)}
          >
            {colour}
          </p>
        ))}
        <output>Lit: {COLOURS.filter((colour) => this.state.lit[colour]).join(', ') || 'none'}</output>
      </div>
    );
  }
}

// React derives both handlers from one native event, so they share a batch and copy the same old state.
test('leave-then-enter: entering a tile undoes the update made on leaving the last one', () =>
  simulate(async (sim) => {
    class Tiles extends TileRow {
      light(colour: string, on: boolean) {
        this.setState({ lit: { ...this.state.lit, [colour]: on } });
      }
    }
    await sim.render(<Tiles log={sim.log} />);

    for (const colour of COLOURS) await sim.hover(screen.getByText(colour));
    expect(screen.getByRole('status').textContent).toBe('Lit: red, green, blue');

    await sim.hover(screen.getByRole('heading'));
    expect(screen.getByRole('status').textContent).toBe('Lit: red, green');
    expect(sim.logs).toEqual(['enter red', 'leave red', 'enter green', 'leave green', 'enter blue', 'leave blue']);
    expect(sim.renders(Tiles)).toBe(5);
    expect(sim.warnings).toEqual([]);
  }));

// The two handlers still share a batch, but the second updater starts from the result of the first.
test('leave-then-enter-fixed: with updaters only the tile under the mouse stays lit', () =>
  simulate(async (sim) => {
    class Tiles extends TileRow {
      light(colour: string, on: boolean) {
        this.setState(({ lit }) => ({ lit: { ...lit, [colour]: on } }));
      }
    }
    await sim.render(<Tiles log={sim.log} />);

    for (const colour of COLOURS) {
      await sim.hover(screen.getByText(colour));
      expect(screen.getByRole('status').textContent).toBe(`Lit: ${colour}`);
    }

    await sim.hover(screen.getByRole('heading'));
    expect(screen.getByRole('status').textContent).toBe('Lit: none');
    expect(sim.renders(Tiles)).toBe(5);
    expect(sim.warnings).toEqual([]);
  }));

// `on` is a constant of the render, so `!on` is the same value however often a handler computes it.
testWith.hooks('hook-toggles-in-one-handler/state: two toggles flip once as values and twice as updaters', () =>
  simulate(async (sim) => {
    function DeskLamp() {
      const [on, setOn] = useState(false);
      const byValue = () => setOn(!on);
      const byUpdater = () => setOn((latest) => !latest);
      const both = (first: () => void, second: () => void) => () => {
        first();
        second();
      };
      return (
        <div>
          <button type="button" onClick={byValue}>
            One value
          </button>
          <button type="button" onClick={both(byValue, byValue)}>
            Two values
          </button>
          <button type="button" onClick={both(byUpdater, byUpdater)}>
            Two updaters
          </button>
          <button type="button" onClick={both(byUpdater, byValue)}>
            Updater, then value
          </button>
          <output>{on ? 'on' : 'off'}</output>
        </div>
      );
    }
    await sim.render(<DeskLamp />);
    const lamp = screen.getByRole('status');

    await sim.click(screen.getByRole('button', { name: 'One value' }));
    expect(lamp.textContent).toBe('on');

    await sim.click(screen.getByRole('button', { name: 'Two values' }));
    expect(lamp.textContent).toBe('off');

    await sim.click(screen.getByRole('button', { name: 'Two updaters' }));
    expect(lamp.textContent).toBe('off');

    await sim.click(screen.getByRole('button', { name: 'Updater, then value' }));
    expect(lamp.textContent).toBe('on');

    // The two updaters cancelled out, which React learnt only by rendering.
    expect(sim.renders(DeskLamp)).toBe(5);
    expect(sim.commits(DeskLamp)).toBe(4);
    expect(sim.warnings).toEqual([]);
  }),
);

// A reducer gets the latest state, as an updater does.
testWith.hooks('hook-toggles-in-one-handler/reducer: two toggle actions flip twice', () =>
  simulate(async (sim) => {
    function HallLamp() {
      const [on, dispatch] = useReducer((latest, action: 'toggle' | 'on') => action === 'on' || !latest, false);
      const toggleTwice = () => {
        dispatch('toggle');
        dispatch('toggle');
      };
      return (
        <div>
          <button type="button" onClick={() => dispatch('toggle')}>
            Toggle
          </button>
          <button type="button" onClick={toggleTwice}>
            Toggle twice
          </button>
          <button type="button" onClick={() => dispatch('on')}>
            Switch on
          </button>
          <output>{on ? 'on' : 'off'}</output>
        </div>
      );
    }
    await sim.render(<HallLamp />);

    await sim.click(screen.getByRole('button', { name: 'Toggle' }));
    await sim.click(screen.getByRole('button', { name: 'Toggle twice' }));
    expect(screen.getByRole('status').textContent).toBe('on');
    expect(sim.renders(HallLamp)).toBe(3);

    // Before 18, React tries the reducer at the dispatch, and schedules nothing if the state stays the same.
    await sim.click(screen.getByRole('button', { name: 'Switch on' }));
    expect(screen.getByRole('status').textContent).toBe('on');
    expect(sim.renders(HallLamp)).toBe(target.major >= 18 ? 4 : 3);
    expect(sim.warnings).toEqual([]);
  }),
);
