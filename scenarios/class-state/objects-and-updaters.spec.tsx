import { Component } from 'react';
import { type Sim, screen, simulate } from 'react-interleave';

/** Adds 3, 1 and 1 laps in one handler. The two scenarios below differ only in `add`. */
abstract class LapCounter extends Component<{ log: Sim['log'] }, { laps: number }> {
  override state = { laps: 1 };

  abstract add(amount: number, callback: () => void): void;

  run = () => {
    for (const amount of [3, 1, 1]) this.add(amount, () => this.props.log('callback', this.state.laps));
    this.props.log('handler', this.state.laps);
  };

  override render() {
    this.props.log('render', this.state.laps);
    return (
      <div>
        <button type="button" onClick={this.run}>
          Run five laps
        </button>
        <output>{this.state.laps}</output>
      </div>
    );
  }
}

// this.state does not change until the batch renders, so each object is computed from the same value.
test('object-updates-collapse: of three object updates the last wins, and every callback sees it', () =>
  simulate(async (sim) => {
    class Laps extends LapCounter {
      add(amount: number, callback: () => void) {
        this.setState({ laps: this.state.laps + amount }, callback);
      }
    }
    await sim.render(<Laps log={sim.log} />);
    const run = screen.getByRole('button', { name: 'Run five laps' });

    await sim.click(run);
    expect(sim.logs).toEqual(['render 1', 'handler 1', 'render 2', 'callback 2', 'callback 2', 'callback 2']);

    await sim.click(run);
    expect(screen.getByRole('status').textContent).toBe('3');
    expect(sim.renders(Laps)).toBe(3);
    expect(sim.warnings).toEqual([]);
  }));

// React threads the state through the updaters in order, and calls the callbacks after the one commit.
test('object-updates-collapse-fixed: three updaters add up in one render, and every callback sees the total', () =>
  simulate(async (sim) => {
    class Laps extends LapCounter {
      add(amount: number, callback: () => void) {
        this.setState(({ laps }) => ({ laps: laps + amount }), callback);
      }
    }
    await sim.render(<Laps log={sim.log} />);
    const run = screen.getByRole('button', { name: 'Run five laps' });

    await sim.click(run);
    expect(sim.logs).toEqual(['render 1', 'handler 1', 'render 6', 'callback 6', 'callback 6', 'callback 6']);

    await sim.click(run);
    expect(screen.getByRole('status').textContent).toBe('11');
    expect(sim.renders(Laps)).toBe(3);
    expect(sim.warnings).toEqual([]);
  }));

/** The alarm plays the ringtone while the two are linked. The two scenarios below differ only in `toggle`. */
abstract class ToneSettings extends Component<object, { linked: boolean }> {
  override state = { linked: false };

  abstract toggle(): void;

  toggleTwice = () => {
    this.toggle();
    this.toggle();
  };

  override render() {
    return (
      <div>
        <button type="button" onClick={() => this.toggle()}>
          Toggle
        </button>
        <button type="button" onClick={this.toggleTwice}>
          Toggle twice
        </button>
        <output>{this.state.linked ? 'ringtone' : 'bell'}</output>
      </div>
    );
  }
}

// this.state is current at the start of each event, which hides the bug until two toggles share one.
test('toggle-twice: a toggle that reads this.state flips only once when it runs twice in one event', () =>
  simulate(async (sim) => {
    class Tones extends ToneSettings {
      toggle() {
        this.setState({ linked: !this.state.linked });
      }
    }
    await sim.render(<Tones />);
    const alarm = screen.getByRole('status');

    await sim.click(screen.getByRole('button', { name: 'Toggle' }));
    expect(alarm.textContent).toBe('ringtone');
    await sim.click(screen.getByRole('button', { name: 'Toggle' }));
    expect(alarm.textContent).toBe('bell');

    await sim.click(screen.getByRole('button', { name: 'Toggle twice' }));
    expect(alarm.textContent).toBe('ringtone');
    expect(sim.renders(Tones)).toBe(4);
    expect(sim.warnings).toEqual([]);
  }));

// The second updater sees what the first returned, and a class renders even though the two cancel out.
test('toggle-twice-fixed: a toggle written as an updater flips back when it runs twice in one event', () =>
  simulate(async (sim) => {
    class Tones extends ToneSettings {
      toggle() {
        this.setState(({ linked }) => ({ linked: !linked }));
      }
    }
    await sim.render(<Tones />);
    const alarm = screen.getByRole('status');

    await sim.click(screen.getByRole('button', { name: 'Toggle' }));
    expect(alarm.textContent).toBe('ringtone');
    await sim.click(screen.getByRole('button', { name: 'Toggle' }));
    expect(alarm.textContent).toBe('bell');

    await sim.click(screen.getByRole('button', { name: 'Toggle twice' }));
    expect(alarm.textContent).toBe('bell');
    expect(sim.renders(Tones)).toBe(4);
    expect(sim.warnings).toEqual([]);
  }));

// React works through the queue when it renders, and assigns this.state only once it has reached the end.
test('updater-sees-queue: an updater sees the updates queued before it, and this.state does not', () =>
  simulate(async (sim) => {
    class Lift extends Component<object, { floor: number }> {
      override state = { floor: 0 };

      peek() {
        this.setState(({ floor }) => {
          sim.log(`updater has ${floor}, this.state has ${this.state.floor}`);
          return null;
        });
      }

      stopAtEach = () => {
        this.setState({ floor: 1 });
        this.peek();
        this.setState({ floor: 2 });
        this.peek();
        sim.log(`handler has ${this.state.floor}`);
      };

      upAndDown = () => {
        this.setState({ floor: 3 });
        this.setState({ floor: 0 });
        this.peek();
      };

      upFive = () => {
        this.setState(({ floor }) => ({ floor: floor + 3 }));
        this.setState(() => ({ floor: this.state.floor + 2 }));
      };

      override render() {
        return (
          <div>
            <button type="button" onClick={this.stopAtEach}>
              Stop at each floor
            </button>
            <button type="button" onClick={this.upAndDown}>
              Up and down
            </button>
            <button type="button" onClick={this.upFive}>
              Up five
            </button>
            <output>{this.state.floor}</output>
          </div>
        );
      }
    }
    await sim.render(<Lift />);
    const floor = screen.getByRole('status');

    await sim.click(screen.getByRole('button', { name: 'Stop at each floor' }));
    expect(sim.logs).toEqual(['handler has 0', 'updater has 1, this.state has 0', 'updater has 2, this.state has 0']);
    expect(floor.textContent).toBe('2');

    await sim.click(screen.getByRole('button', { name: 'Up and down' }));
    expect(sim.logs.slice(3)).toEqual(['updater has 0, this.state has 2']);
    expect(floor.textContent).toBe('0');

    // An updater that reads this.state in place of its argument loses the three floors before it.
    await sim.click(screen.getByRole('button', { name: 'Up five' }));
    expect(floor.textContent).toBe('2');
    expect(sim.renders(Lift)).toBe(4);
    expect(sim.warnings).toEqual([]);
  }));
