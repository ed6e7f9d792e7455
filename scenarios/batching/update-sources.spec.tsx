import { Component } from 'react';
import { type Sim, screen, simulate, target } from 'react-interleave';

interface MeterProps {
  log: Sim['log'];
  load(): Promise<unknown>;
  add(meter: Meter): void;
}

/** Runs the same `add` from a React handler, a native listener, a timer and a reply. */
class Meter extends Component<MeterProps, { units: number }> {
  override state = { units: 0 };
  add = () => this.props.add(this);
  listen = (button: HTMLButtonElement | null) => button?.addEventListener('click', this.add);

  report(when: string) {
    this.props.log(when, this.state.units);
  }

  override render() {
    this.report('render');
    return (
      <div>
        <button type="button" onClick={this.add}>
          Add in a handler
        </button>
        <button type="button" ref={this.listen}>
          Add in a listener
        </button>
        <button type="button" onClick={() => setTimeout(this.add)}>
          Add in a timer
        </button>
        <button type="button" onClick={() => this.props.load().then(this.add)}>
          Add on a reply
        </button>
        <output>{this.state.units}</output>
      </div>
    );
  }
}

function renderMeter(sim: Sim, add: MeterProps['add']) {
  return sim.render(<Meter log={sim.log} load={() => sim.request('reading')} add={add} />);
}

function addThreeObjects(meter: Meter) {
  for (let i = 0; i < 3; i++) meter.setState({ units: meter.state.units + 1 }, () => meter.report('callback'));
  meter.report('after');
}

function addThreeUpdaters(meter: Meter) {
  const addOne = ({ units }: Meter['state']) => ({ units: units + 1 });
  for (let i = 0; i < 3; i++) meter.setState(addOne, () => meter.report('callback'));
  meter.report('after');
}

// The logs of the mount and one `add`.
const OBJECTS_BATCHED = ['render 0', 'after 0', 'render 1', 'callback 1', 'callback 1', 'callback 1'];
const UPDATERS_BATCHED = ['render 0', 'after 0', 'render 3', 'callback 3', 'callback 3', 'callback 3'];
const UNBATCHED = ['render 0', 'render 1', 'callback 1', 'render 2', 'callback 2', 'render 3', 'callback 3', 'after 3'];

// Every root holds updates until a React handler returns, so all three start from the same this.state.
test('object-updates-by-source/handler: three object updates in a React handler collapse into one', () =>
  simulate(async (sim) => {
    await renderMeter(sim, addThreeObjects);
    await sim.click(screen.getByRole('button', { name: 'Add in a handler' }));

    expect(screen.getByRole('status').textContent).toBe('1');
    expect(sim.renders(Meter)).toBe(2);
    expect(sim.logs).toEqual(OBJECTS_BATCHED);
    expect(sim.warnings).toEqual([]);
  }));

// A legacy root batches only code that React itself called, and otherwise renders inside each setState.
test('object-updates-by-source/listener: in a native listener they add up only on a legacy root', () =>
  simulate(async (sim) => {
    await renderMeter(sim, addThreeObjects);
    await sim.click(screen.getByRole('button', { name: 'Add in a listener' }));

    expect(screen.getByRole('status').textContent).toBe(target.concurrent ? '1' : '3');
    expect(sim.renders(Meter)).toBe(target.concurrent ? 2 : 4);
    expect(sim.logs).toEqual(target.concurrent ? OBJECTS_BATCHED : UNBATCHED);
    expect(sim.warnings).toEqual([]);
  }));

// The timer fires after the handler that started it has returned, when a legacy root's batch is over.
test('object-updates-by-source/timer: in a timer they add up only on a legacy root', () =>
  simulate(async (sim) => {
    await renderMeter(sim, addThreeObjects);
    await sim.click(screen.getByRole('button', { name: 'Add in a timer' }));

    expect(screen.getByRole('status').textContent).toBe(target.concurrent ? '1' : '3');
    expect(sim.renders(Meter)).toBe(target.concurrent ? 2 : 4);
    expect(sim.logs).toEqual(target.concurrent ? OBJECTS_BATCHED : UNBATCHED);
    expect(sim.warnings).toEqual([]);
  }));

// A concurrent root schedules its render wherever the update came from, so it batches promise callbacks too.
test('object-updates-by-source/reply: after a reply they add up only on a legacy root', () =>
  simulate(async (sim) => {
    await renderMeter(sim, addThreeObjects);
    await sim.click(screen.getByRole('button', { name: 'Add on a reply' }));
    await sim.resolve('reading');

    expect(screen.getByRole('status').textContent).toBe(target.concurrent ? '1' : '3');
    expect(sim.renders(Meter)).toBe(target.concurrent ? 2 : 4);
    expect(sim.logs).toEqual(target.concurrent ? OBJECTS_BATCHED : UNBATCHED);
    expect(sim.warnings).toEqual([]);
  }));

// React hands each updater the result of the one before it.
test('updaters-by-source/handler: three updaters in a React handler add up in one render', () =>
  simulate(async (sim) => {
    await renderMeter(sim, addThreeUpdaters);
    await sim.click(screen.getByRole('button', { name: 'Add in a handler' }));

    expect(screen.getByRole('status').textContent).toBe('3');
    expect(sim.renders(Meter)).toBe(2);
    expect(sim.logs).toEqual(UPDATERS_BATCHED);
    expect(sim.warnings).toEqual([]);
  }));

// With updaters, batching changes only the number of renders and never the result.
test('updaters-by-source/elsewhere: outside a React handler they still add up, and a legacy root renders each', () =>
  simulate(async (sim) => {
    await renderMeter(sim, addThreeUpdaters);
    const units = screen.getByRole('status');

    await sim.click(screen.getByRole('button', { name: 'Add in a listener' }));
    expect(units.textContent).toBe('3');
    expect(sim.renders(Meter)).toBe(target.concurrent ? 2 : 4);
    expect(sim.logs).toEqual(target.concurrent ? UPDATERS_BATCHED : UNBATCHED);

    await sim.click(screen.getByRole('button', { name: 'Add in a timer' }));
    expect(units.textContent).toBe('6');
    expect(sim.renders(Meter)).toBe(target.concurrent ? 3 : 7);

    await sim.click(screen.getByRole('button', { name: 'Add on a reply' }));
    await sim.resolve('reading');
    expect(units.textContent).toBe('9');
    expect(sim.renders(Meter)).toBe(target.concurrent ? 4 : 10);
    expect(sim.warnings).toEqual([]);
  }));

// setState returns nothing, so the await lasts one microtask, and a concurrent root renders in a
// microtask only for a discrete event such as a click.
test('await-set-state: awaiting setState is too short a wait in a timer or a reply on a concurrent root', () =>
  simulate(async (sim) => {
    await renderMeter(sim, async (meter) => {
      await meter.setState({ units: meter.state.units + 1 });
      meter.report('after await');
    });

    await sim.click(screen.getByRole('button', { name: 'Add in a handler' }));
    expect(sim.logs.slice(-2)).toEqual(['render 1', 'after await 1']);

    await sim.click(screen.getByRole('button', { name: 'Add in a listener' }));
    expect(sim.logs.slice(-2)).toEqual(['render 2', 'after await 2']);

    await sim.click(screen.getByRole('button', { name: 'Add in a timer' }));
    expect(sim.logs.slice(-2)).toEqual(
      target.concurrent ? ['after await 2', 'render 3'] : ['render 3', 'after await 3'],
    );

    await sim.click(screen.getByRole('button', { name: 'Add on a reply' }));
    await sim.resolve('reading');
    expect(sim.logs.slice(-2)).toEqual(
      target.concurrent ? ['after await 3', 'render 4'] : ['render 4', 'after await 4'],
    );

    expect(screen.getByRole('status').textContent).toBe('4');
    expect(sim.renders(Meter)).toBe(5);
    expect(sim.warnings).toEqual([]);
  }));

// React calls a setState callback in the commit, however late that comes.
test('await-set-state-fixed: a promise resolved by the setState callback always waits for the commit', () =>
  simulate(async (sim) => {
    await renderMeter(sim, async (meter) => {
      await new Promise<void>((committed) => meter.setState({ units: meter.state.units + 1 }, committed));
      meter.report('after await');
    });

    await sim.click(screen.getByRole('button', { name: 'Add in a handler' }));
    expect(sim.logs.slice(-2)).toEqual(['render 1', 'after await 1']);

    await sim.click(screen.getByRole('button', { name: 'Add in a listener' }));
    expect(sim.logs.slice(-2)).toEqual(['render 2', 'after await 2']);

    await sim.click(screen.getByRole('button', { name: 'Add in a timer' }));
    expect(sim.logs.slice(-2)).toEqual(['render 3', 'after await 3']);

    await sim.click(screen.getByRole('button', { name: 'Add on a reply' }));
    await sim.resolve('reading');
    expect(sim.logs.slice(-2)).toEqual(['render 4', 'after await 4']);

    expect(screen.getByRole('status').textContent).toBe('4');
    expect(sim.renders(Meter)).toBe(5);
    expect(sim.warnings).toEqual([]);
  }));
