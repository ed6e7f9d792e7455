import { Component, useEffect, useState } from 'react';
import { screen, simulate, target } from 'react-interleave';
import { testWith } from '../support';

// A hook's setter stores what it is given and merges nothing, at any depth.
testWith.hooks('partial-object-replaces-state: a setter drops every key that is not copied', () =>
  simulate(async (sim) => {
    type Settings = { lit?: boolean; heat?: number; fan?: number; blinds?: { east?: number; west?: number } };

    function Room() {
      const [room, setRoom] = useState<Settings>({ lit: true, heat: 18, blinds: { east: 0, west: 0 } });
      function fanThenWarm() {
        setRoom(() => ({ fan: 1 }));
        setRoom(({ heat }) => ({ heat: Number(heat) + 1 }));
      }
      return (
        <div>
          <input type="checkbox" aria-label="Light" checked={room.lit} readOnly />
          <button type="button" onClick={() => setRoom({ ...room, blinds: { ...room.blinds, east: 1 } })}>
            Lower east blind
          </button>
          <button type="button" onClick={() => setRoom({ ...room, blinds: { east: 2 } })}>
            Close east blind
          </button>
          <button type="button" onClick={() => setRoom({ heat: 20 })}>
            Heat to 20
          </button>
          <button type="button" onClick={fanThenWarm}>
            Fan on, one degree up
          </button>
        </div>
      );
    }

    await sim.render(<Room />);
    await sim.click(screen.getByRole('button', { name: 'Lower east blind' }));
    expect(sim.state(Room)).toEqual([{ lit: true, heat: 18, blinds: { east: 1, west: 0 } }]);

    await sim.click(screen.getByRole('button', { name: 'Close east blind' }));
    expect(sim.state(Room)).toEqual([{ lit: true, heat: 18, blinds: { east: 2 } }]);
    expect(sim.warnings).toEqual([]);

    await sim.click(screen.getByRole('button', { name: 'Heat to 20' }));
    expect(sim.state(Room)).toEqual([{ heat: 20 }]);
    // With `lit` gone, the checkbox gets `checked={undefined}`.
    expect(sim.warnings).toEqual([
      expect.stringContaining(
        target.major === 16
          ? 'changing a controlled input of type checkbox to be uncontrolled'
          : 'changing a controlled input to be uncontrolled',
      ),
    ]);

    await sim.click(screen.getByRole('button', { name: 'Fan on, one degree up' }));
    expect(sim.state(Room)).toEqual([{ heat: Number.NaN }]);
    expect(sim.renders(Room)).toBe(5);
  }),
);

// setState merges into a new object and compares nothing, and forceUpdate joins the same batch as setState.
test('class-state-for-contrast: a class merges partial state, renders for an unchanged value and batches forceUpdate', () =>
  simulate(async (sim) => {
    class Room extends Component<object, { lit: boolean; heat: number }> {
      override state = { lit: true, heat: 18 };
      warm = () => this.setState({ heat: 20 }, () => sim.log('callback has', this.state));
      goToBed = () => {
        this.setState({ heat: 22 });
        this.forceUpdate(() => sim.log('callback sees', screen.getByRole('status').textContent));
        sim.log('handler sees', screen.getByRole('status').textContent);
        this.setState({ lit: false });
      };
      override render() {
        return (
          <div>
            <output>{`${this.state.lit ? 'lit' : 'dark'} at ${this.state.heat}`}</output>
            <button type="button" onClick={this.warm}>
              Heat to 20
            </button>
            <button type="button" onClick={() => this.setState({ heat: 20 })}>
              Keep at 20
            </button>
            <button type="button" onClick={this.goToBed}>
              Bedtime
            </button>
          </div>
        );
      }
    }

    await sim.render(<Room />);
    await sim.click(screen.getByRole('button', { name: 'Heat to 20' }));
    expect(sim.logs).toEqual(['callback has {"lit":true,"heat":20}']);

    await sim.click(screen.getByRole('button', { name: 'Keep at 20' }));
    expect(sim.renders(Room)).toBe(3);

    await sim.click(screen.getByRole('button', { name: 'Bedtime' }));
    expect(sim.logs.slice(1)).toEqual(['handler sees lit at 20', 'callback sees dark at 22']);
    expect(sim.state(Room)).toEqual({ lit: false, heat: 22 });
    expect(sim.renders(Room)).toBe(4);
    expect(sim.warnings).toEqual([]);
  }));

// A mutated array is still the same array, so React sees no change in the state or in the effect's dependency.
testWith.hooks('mutated-state: a mutation stays off the page until a copy is set or something else renders', () =>
  simulate(async (sim) => {
    function Queue() {
      const [tickets, setTickets] = useState([1]);
      const [, setCalled] = useState(false);
      useEffect(() => sim.log('effect', tickets), [tickets]);
      function pushInPlace() {
        tickets.push(tickets.length + 1);
        setTickets(tickets);
      }
      return (
        <div>
          <output>{tickets.join()}</output>
          <button type="button" onClick={pushInPlace}>
            Take a ticket
          </button>
          <button type="button" onClick={() => setTickets((latest) => [...latest])}>
            Copy the queue
          </button>
          <button type="button" onClick={() => setCalled(true)}>
            Call a clerk
          </button>
        </div>
      );
    }

    await sim.render(<Queue />);
    await sim.click(screen.getByRole('button', { name: 'Take a ticket' }));
    expect(screen.getByRole('status').textContent).toBe('1');
    expect(sim.renders(Queue)).toBe(1);

    await sim.click(screen.getByRole('button', { name: 'Copy the queue' }));
    expect(screen.getByRole('status').textContent).toBe('1,2');

    // Right after a change React calls the component even for the same array, then throws the result away.
    await sim.click(screen.getByRole('button', { name: 'Take a ticket' }));
    expect(screen.getByRole('status').textContent).toBe('1,2');
    expect(sim.renders(Queue)).toBe(3);

    await sim.click(screen.getByRole('button', { name: 'Call a clerk' }));
    expect(screen.getByRole('status').textContent).toBe('1,2,3');
    expect(sim.logs).toEqual(['effect [1]', 'effect [1,2]']);
    expect(sim.renders(Queue)).toBe(4);
    expect(sim.warnings).toEqual([]);
  }),
);
