// Races of other kinds than those that the search was designed on. Each is (sim, fixed) => ({ element, play, verify }).
import { startTransition, useEffect, useRef, useState } from 'react';
import { button, field, text } from '../../spec/scenario/explore/races/busy-app';

const clicks =
  (sim, ...names) =>
  async () => {
    for (const name of names) await sim.click(button(name));
  };

export const MORE_RACES = {
  'a failed save rolls back a later edit'(sim, fixed) {
    const save = sim.service('save', (value) => (value === 1 ? Promise.reject(new Error('refused')) : value));
    function Stepper() {
      const [value, setValue] = useState(0);
      const edits = useRef(0);
      function edit() {
        const [before, own] = [value, ++edits.current];
        setValue(own);
        save(own).catch(() => (!fixed || own === edits.current) && setValue(before));
      }
      return (
        <p>
          <button onClick={edit}>Edit</button>
          <b data-testid="value">{value}</b>
        </p>
      );
    }
    return { element: <Stepper />, play: clicks(sim, 'Edit', 'Edit'), verify: () => expect(text('value')).toBe('2') };
  },

  'two saves cross on their way to the server'(sim, fixed) {
    let stored = 0;
    const save = sim.service('store', (version) => (stored = fixed ? Math.max(stored, version) : version), {
      transit: true,
    });
    let version = 0;
    return {
      element: <button onClick={() => save(++version)}>Store</button>,
      play: clicks(sim, 'Store', 'Store'),
      verify: () => expect(stored).toBe(2),
    };
  },

  'a reply comes after its timeout'(sim, fixed) {
    const pay = sim.service('pay', () => 'paid');
    function Checkout() {
      const [state, setState] = useState({ error: '', receipt: '' });
      function start() {
        const timer = setTimeout(() => setState((before) => ({ ...before, error: 'timed out ' })), 8000);
        pay().then((receipt) => {
          clearTimeout(timer);
          setState((before) => ({ error: fixed ? '' : before.error, receipt }));
        });
      }
      return (
        <p>
          <button onClick={start}>Pay</button>
          <b data-testid="receipt">{state.error + state.receipt}</b>
        </p>
      );
    }
    return { element: <Checkout />, play: clicks(sim, 'Pay'), verify: () => expect(text('receipt')).toBe('paid') };
  },

  'a debounced draft is saved after the send'(sim, fixed) {
    let draft = '';
    function Composer() {
      const timer = useRef();
      function change({ target: { value } }) {
        clearTimeout(timer.current);
        timer.current = setTimeout(() => (draft = value), 500);
      }
      function send() {
        if (fixed) clearTimeout(timer.current);
        draft = '';
      }
      return (
        <p>
          <input aria-label="Message" onChange={change} />
          <button onClick={send}>Send</button>
        </p>
      );
    }
    return {
      element: <Composer />,
      play: () => sim.type(field('Message'), 'hi').then(clicks(sim, 'Send')),
      verify: () => expect(draft).toBe(''),
    };
  },

  'the defaults overwrite what was typed'(sim, fixed) {
    const load = sim.service('defaults', () => '');
    function Form() {
      const [city, setCity] = useState('');
      const touched = useRef(false);
      useEffect(() => void load().then((value) => (fixed && touched.current) || setCity(value)), []);
      return (
        <input
          aria-label="City"
          value={city}
          onChange={({ target }) => (touched.current = true) && setCity(target.value)}
        />
      );
    }
    return {
      element: <Form />,
      play: () => sim.type(field('City'), 'Ur'),
      verify: () => expect(field('City')().value).toBe('Ur'),
    };
  },

  'the first of two replies hides the spinner'(sim, fixed) {
    const load = sim.service('report', (part) => part);
    function Report() {
      const [{ parts, busy }, setState] = useState({ parts: 0, busy: false });
      const add = (isLast) => setState(({ parts }) => ({ parts: parts + 1, busy: fixed ? parts < 1 : !isLast }));
      function open() {
        setState({ parts: 0, busy: true });
        for (const part of [1, 2]) load(part).then(() => add(part === 2));
      }
      return (
        <p>
          <button onClick={open}>Report</button>
          <b data-testid="report">{busy ? 'busy' : parts}</b>
        </p>
      );
    }
    return { element: <Report />, play: clicks(sim, 'Report'), verify: () => expect(text('report')).toBe('2') };
  },

  'a refetch brings a deleted row back'(sim, fixed) {
    let rows = ['a', 'b'];
    const list = sim.service('list', () => rows);
    const remove = sim.service('remove', () => (rows = rows.slice(1)));
    function Table() {
      const [shown, setShown] = useState(rows);
      const removals = useRef(0);
      function refresh() {
        const seen = removals.current;
        list().then((reply) => (!fixed || seen === removals.current) && setShown(reply));
      }
      const drop = () => ++removals.current && remove().then(setShown);
      return (
        <p>
          <button onClick={refresh}>Refresh</button>
          <button onClick={drop}>Delete</button>
          <b data-testid="rows">{shown.join()}</b>
        </p>
      );
    }
    return { element: <Table />, play: clicks(sim, 'Refresh', 'Delete'), verify: () => expect(text('rows')).toBe('b') };
  },

  'the second step of a waterfall is not guarded'(sim, fixed) {
    const [user, posts] = ['person', 'posts'].map((name) => sim.service(name, (id) => id));
    function Profile() {
      const [shown, setShown] = useState('');
      const latest = useRef();
      async function open(id) {
        latest.current = id;
        if ((await user(id)) !== latest.current) return;
        if ((await posts(id)) === latest.current || !fixed) setShown(id);
      }
      return (
        <p>
          {['Ann', 'Bo'].map((id) => (
            <button key={id} onClick={() => open(id)}>
              {id}
            </button>
          ))}
          <b data-testid="posts">{shown}</b>
        </p>
      );
    }
    return { element: <Profile />, play: clicks(sim, 'Ann', 'Bo'), verify: () => expect(text('posts')).toBe('Bo') };
  },

  'a guard on the clock lets a second order through'(sim, fixed) {
    let [lastMs, orders] = [0, 0];
    function order() {
      if (fixed ? orders > 0 : Date.now() - lastMs < 1000) return;
      [lastMs, orders] = [Date.now(), orders + 1];
    }
    return {
      element: <button onClick={order}>Order</button>,
      play: clicks(sim, 'Order', 'Order'),
      verify: () => expect(orders).toBe(1),
    };
  },

  'a store changes in the middle of a transition'(sim, fixed) {
    const load = sim.service('rate', () => 2);
    const store = { rate: 1 };
    const Price = ({ rate }) => <i>{fixed ? rate : store.rate}</i>;
    function Prices() {
      const [open, setOpen] = useState(false);
      function show() {
        load().then((rate) => (store.rate = rate));
        startTransition(() => setOpen(true));
      }
      const { rate } = store;
      return (
        <p>
          <button onClick={show}>Prices</button>
          <b data-testid="prices">{open && [1, 2].map((key) => <Price key={key} rate={rate} />)}</b>
        </p>
      );
    }
    return {
      element: <Prices />,
      play: clicks(sim, 'Prices'),
      verify: () => expect(text('prices')).toMatch(/^(11|22)$/),
    };
  },
};
