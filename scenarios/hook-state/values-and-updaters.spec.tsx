import { type ChangeEvent, useState } from 'react';
import { screen, simulate, target } from 'react-interleave';
import { testWith } from '../support';

// React plays the queue in order at the next render: a value replaces the state, and an updater builds on it.
testWith.hooks('value-or-updater-twice: two values in one handler add one, and two updaters add two', () =>
  simulate(async (sim) => {
    function Seats() {
      const [seats, setSeats] = useState(0);
      function addByValue() {
        setSeats(seats + 1);
        setSeats(seats + 1);
        sim.log('still reads', seats);
      }
      function addByUpdater() {
        setSeats((latest) => latest + 1);
        setSeats((latest) => latest + 1);
        sim.log('still reads', seats);
      }
      function setThenDouble() {
        setSeats(10);
        setSeats((latest) => latest * 2);
      }
      return (
        <div>
          <output>{seats}</output>
          <button type="button" onClick={addByValue}>
            Add two by value
          </button>
          <button type="button" onClick={addByUpdater}>
            Add two by updater
          </button>
          <button type="button" onClick={setThenDouble}>
            Ten, doubled
          </button>
        </div>
      );
    }

    await sim.render(<Seats />);
    await sim.click(screen.getByRole('button', { name: 'Add two by value' }));
    expect(screen.getByRole('status').textContent).toBe('1');

    await sim.click(screen.getByRole('button', { name: 'Add two by updater' }));
    expect(screen.getByRole('status').textContent).toBe('3');

    await sim.click(screen.getByRole('button', { name: 'Ten, doubled' }));
    expect(screen.getByRole('status').textContent).toBe('20');
    expect(sim.logs).toEqual(['still reads 0', 'still reads 1']);
    expect(sim.renders(Seats)).toBe(4);
    expect(sim.warnings).toEqual([]);
  }),
);

// Two clicks with no render between them close over the same count, so both replies set the same value.
testWith.hooks('impatient-clicks: a value set after await loses a click when two requests overlap', () =>
  simulate(async (sim) => {
    function Poll() {
      const [byValue, setByValue] = useState(0);
      const [byUpdater, setByUpdater] = useState(0);
      async function vote() {
        await sim.request('vote');
        setByValue(byValue + 1);
        setByUpdater((votes) => votes + 1);
      }
      return (
        <div>
          <output>
            value {byValue}, updater {byUpdater}
          </output>
          <button type="button" onClick={vote}>
            Vote
          </button>
        </div>
      );
    }

    await sim.render(<Poll />);
    await sim.click(screen.getByRole('button', { name: 'Vote' }));
    await sim.resolve('vote');
    expect(screen.getByRole('status').textContent).toBe('value 1, updater 1');

    await sim.click(screen.getByRole('button', { name: 'Vote' }));
    await sim.click(screen.getByRole('button', { name: 'Vote' }));
    await sim.resolve('vote');
    await sim.resolve('vote');
    expect(screen.getByRole('status').textContent).toBe('value 2, updater 3');
    expect(sim.renders(Poll)).toBe(target.concurrent ? 4 : 7);
    expect(sim.warnings).toEqual([]);
  }),
);

// React commits a click's update before the next click, which therefore finds the button disabled.
testWith.hooks('impatient-clicks-locked: a button disabled while it is busy sends one request for two clicks', () =>
  simulate(async (sim) => {
    function Booking() {
      const [booked, setBooked] = useState(0);
      const [busy, setBusy] = useState(false);
      async function book() {
        setBusy(true);
        try {
          await sim.request('booking');
          setBooked(booked + 1);
        } catch (error) {
          sim.log(String(error));
        } finally {
          setBusy(false);
        }
      }
      return (
        <div>
          <output>
            {booked} booked{busy && ', busy'}
          </output>
          <button type="button" disabled={busy} onClick={book}>
            Book
          </button>
        </div>
      );
    }

    await sim.render(<Booking />);
    await sim.click(screen.getByRole('button', { name: 'Book' }));
    await sim.click(screen.getByRole('button', { name: 'Book' }));
    expect(sim.pending()).toEqual(['booking#1']);
    expect(screen.getByRole('status').textContent).toBe('0 booked, busy');

    await sim.resolve('booking');
    expect(screen.getByRole('status').textContent).toBe('1 booked');

    await sim.click(screen.getByRole('button', { name: 'Book' }));
    await sim.reject('booking', new Error('sold out'));
    expect(sim.logs).toEqual(['Error: sold out']);
    expect(screen.getByRole('status').textContent).toBe('1 booked');
    expect(sim.renders(Booking)).toBe(target.concurrent ? 5 : 6);
    expect(sim.warnings).toEqual([]);
  }),
);

// React 16 empties an event after its handler, and only the first key's updater is called before that.
testWith.hooks('event-read-in-updater/late: on React 16, reading the event throws at the second key', () =>
  simulate(
    async (sim) => {
      function Address() {
        const [address, setAddress] = useState({ city: '', zip: '1' });
        function change(event: ChangeEvent<HTMLInputElement>) {
          setAddress((latest) => ({ ...latest, city: event.target.value }));
        }
        return <input aria-label="City" value={address.city} onChange={change} />;
      }

      await sim.render(<Address />);
      await sim.type(screen.getByRole('textbox', { name: 'City' }), 'ab');
      if (target.major === 16) {
        expect(sim.errors[0]?.message).toBe("Cannot read properties of null (reading 'value')");
        expect(sim.warnings[0]).toContain('This synthetic event is reused for performance reasons');
        expect(screen.queryByRole('textbox')).toBeNull();
        // In development, React repeats a render that threw so that a debugger can stop on it.
        expect(sim.renders(Address)).toBe(4);
      } else {
        expect(sim.errors).toEqual([]);
        expect(sim.warnings).toEqual([]);
        expect(sim.state(Address)).toEqual([{ city: 'ab', zip: '1' }]);
        expect(sim.renders(Address)).toBe(3);
      }
    },
    { failOn: [] },
  ),
);

// The updater closes over a string, so it no longer matters when React calls it.
testWith.hooks('event-read-in-updater/early: reading the event before the updater is safe on every version', () =>
  simulate(async (sim) => {
    function Address() {
      const [address, setAddress] = useState({ city: '', zip: '1' });
      function change(event: ChangeEvent<HTMLInputElement>) {
        const city = event.target.value;
        setAddress((latest) => ({ ...latest, city }));
      }
      return <input aria-label="City" value={address.city} onChange={change} />;
    }

    await sim.render(<Address />);
    await sim.type(screen.getByRole('textbox', { name: 'City' }), 'ab');
    expect(sim.state(Address)).toEqual([{ city: 'ab', zip: '1' }]);
    expect(sim.renders(Address)).toBe(3);
    expect(sim.warnings).toEqual([]);
  }),
);

// persist() takes the event out of React 16's pool, and does nothing on later versions, which have none.
testWith.hooks('event-read-in-updater/persisted: a persisted event can be read in the updater', () =>
  simulate(async (sim) => {
    function Address() {
      const [address, setAddress] = useState({ city: '', zip: '1' });
      function change(event: ChangeEvent<HTMLInputElement>) {
        event.persist();
        setAddress((latest) => ({ ...latest, city: event.target.value }));
      }
      return <input aria-label="City" value={address.city} onChange={change} />;
    }

    await sim.render(<Address />);
    await sim.type(screen.getByRole('textbox', { name: 'City' }), 'ab');
    expect(sim.state(Address)).toEqual([{ city: 'ab', zip: '1' }]);
    expect(sim.renders(Address)).toBe(3);
    expect(sim.warnings).toEqual([]);
  }),
);
