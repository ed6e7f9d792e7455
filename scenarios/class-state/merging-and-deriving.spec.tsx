import { Component } from 'react';
import { type Sim, screen, simulate } from 'react-interleave';

interface Levels {
  bass: number;
  treble: number;
}

/** Each button sets the bass and then the treble, in two updates, to a level of its own. */
class Mixer extends Component<{ log: Sim['log'] }, Levels> {
  override state = { bass: 0, treble: 0 };
  latest = this.state;
  report = () => this.props.log(`callback sees bass ${this.state.bass}, treble ${this.state.treble}`);

  spreadState = () => {
    this.setState({ ...this.state, bass: 1 }, this.report);
    this.setState({ ...this.state, treble: 1 }, this.report);
  };

  setOwnKeys = () => {
    this.setState({ bass: 2 });
    this.setState({ treble: 2 });
  };

  spreadInUpdaters = () => {
    this.setState((state) => ({ ...state, bass: 3 }));
    this.setState((state) => ({ ...state, treble: 3 }));
  };

  spreadPrivateCopy = () => {
    this.latest = { ...this.latest, bass: 4 };
    this.setState(this.latest);
    this.latest = { ...this.latest, treble: 4 };
    this.setState(this.latest);
  };

  assignState = () => {
    this.state = { ...this.state, bass: 5 };
    this.setState(this.state);
    this.state = { ...this.state, treble: 5 };
    this.setState(this.state);
  };

  override render() {
    return (
      <div>
        <button type="button" onClick={this.spreadState}>
          Spread this.state
        </button>
        <button type="button" onClick={this.setOwnKeys}>
          Set own keys
        </button>
        <button type="button" onClick={this.spreadInUpdaters}>
          Spread in updaters
        </button>
        <button type="button" onClick={this.spreadPrivateCopy}>
          Spread a private copy
        </button>
        <button type="button" onClick={this.assignState}>
          Assign this.state
        </button>
      </div>
    );
  }
}

// The second copy still holds the old bass, and React merges it over the first update.
test('whole-state-spread/stale-copy: a copy of the whole of this.state undoes the update before it', () =>
  simulate(async (sim) => {
    await sim.render(<Mixer log={sim.log} />);
    await sim.click(screen.getByRole('button', { name: 'Spread this.state' }));

    expect(sim.state(Mixer)).toEqual({ bass: 0, treble: 1 });
    expect(sim.logs).toEqual(['callback sees bass 0, treble 1', 'callback sees bass 0, treble 1']);
    expect(sim.renders(Mixer)).toBe(2);
    expect(sim.warnings).toEqual([]);
  }));

// setState merges, so an update is safe if it leaves the other keys out or takes them from something current.
test('whole-state-spread/alternatives: own keys, updaters and a copy that is kept current all keep both updates', () =>
  simulate(async (sim) => {
    await sim.render(<Mixer log={sim.log} />);

    await sim.click(screen.getByRole('button', { name: 'Set own keys' }));
    expect(sim.state(Mixer)).toEqual({ bass: 2, treble: 2 });

    await sim.click(screen.getByRole('button', { name: 'Spread in updaters' }));
    expect(sim.state(Mixer)).toEqual({ bass: 3, treble: 3 });

    await sim.click(screen.getByRole('button', { name: 'Spread a private copy' }));
    expect(sim.state(Mixer)).toEqual({ bass: 4, treble: 4 });

    // This one works, but hides the old state from shouldComponentUpdate, as direct-mutation shows.
    await sim.click(screen.getByRole('button', { name: 'Assign this.state' }));
    expect(sim.state(Mixer)).toEqual({ bass: 5, treble: 5 });
    expect(sim.renders(Mixer)).toBe(5);
    expect(sim.warnings).toEqual([]);
  }));

interface OvenState {
  wanted: number;
  heating: boolean;
}

const ROOM_DEGREES = 20;
const thermostat = ({ wanted }: OvenState) => ({ heating: ROOM_DEGREES < wanted });

class Oven extends Component<object, OvenState> {
  override state = { wanted: 0, heating: false };

  deriveAtOnce = () => {
    this.setState({ wanted: 180 });
    this.setState(thermostat(this.state));
  };

  deriveInCallback = () => {
    this.setState({ wanted: 180 }, () => this.setState(thermostat(this.state)));
  };

  deriveInUpdater = () => {
    this.setState({ wanted: 180 });
    this.setState(thermostat);
  };

  override render() {
    return (
      <div>
        <button type="button" onClick={this.deriveAtOnce}>
          Preheat at once
        </button>
        <button type="button" onClick={this.deriveInCallback}>
          Preheat by callback
        </button>
        <button type="button" onClick={this.deriveInUpdater}>
          Preheat by updater
        </button>
      </div>
    );
  }
}

// The new temperature is only queued, so the thermostat is given the old one.
test('derived-from-pending/at-once: a flag derived from this.state right after setState is stale', () =>
  simulate(async (sim) => {
    await sim.render(<Oven />);
    await sim.click(screen.getByRole('button', { name: 'Preheat at once' }));

    expect(sim.state(Oven)).toEqual({ wanted: 180, heating: false });
    expect(sim.renders(Oven)).toBe(2);
    expect(sim.warnings).toEqual([]);
  }));

// A callback runs after the commit, so its own update needs another.
test('derived-from-pending/callback: a flag derived in the callback is right, after a second render', () =>
  simulate(async (sim) => {
    await sim.render(<Oven />);
    await sim.click(screen.getByRole('button', { name: 'Preheat by callback' }));

    expect(sim.state(Oven)).toEqual({ wanted: 180, heating: true });
    expect(sim.renders(Oven)).toBe(3);
    expect(sim.warnings).toEqual([]);
  }));

// An updater is given the queued temperature within the same batch.
test('derived-from-pending/updater: a flag derived in an updater is right in one render', () =>
  simulate(async (sim) => {
    await sim.render(<Oven />);
    await sim.click(screen.getByRole('button', { name: 'Preheat by updater' }));

    expect(sim.state(Oven)).toEqual({ wanted: 180, heating: true });
    expect(sim.renders(Oven)).toBe(2);
    expect(sim.warnings).toEqual([]);
  }));
