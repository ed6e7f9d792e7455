import { useEffect, useRef, useState } from 'react';
import { button, field, text } from './busy-app';

export const RACES = {
  'a stale reply comes last'(sim, fixed) {
    const search = sim.service('search', (query) => `${query}!`);
    function Search() {
      const [result, setResult] = useState('');
      const latest = useRef('');
      function change({ target: { value } }) {
        latest.current = value;
        search(value).then((reply) => (!fixed || latest.current === value) && setResult(reply));
      }
      return (
        <p>
          <input aria-label="Query" onChange={change} />
          <b data-testid="result">{result}</b>
        </p>
      );
    }
    return {
      element: <Search />,
      play: () => sim.type(field('Query'), 'ab'),
      verify: () => expect(text('result')).toBe('ab!'),
    };
  },

  'a reply lands between close and reopen'(sim, fixed) {
    const load = sim.service('details', () => 'details');
    function Panel() {
      const [open, setOpen] = useState(false);
      const [body, setBody] = useState('loading');
      const state = useRef({ open: false, asked: false });
      function toggle() {
        state.current.open = !open;
        setOpen(!open);
        if (open || state.current.asked) return;
        state.current.asked = true;
        load().then((reply) => (fixed || state.current.open) && setBody(reply));
      }
      return (
        <p>
          <button onClick={toggle}>Toggle</button>
          {open && <b data-testid="body">{body}</b>}
        </p>
      );
    }
    return {
      element: <Panel />,
      async play() {
        for (let i = 0; i < 3; i++) await sim.click(button('Toggle'));
      },
      verify: () => expect(text('body')).toBe('details'),
    };
  },

  'a ten-second poll undoes a rename'(sim, fixed) {
    let stored = 'old';
    const read = sim.service('read', () => stored);
    const write = sim.service('write', (title) => (stored = title));
    function Title() {
      const [title, setTitle] = useState('old');
      const edits = useRef(0);
      useEffect(() => {
        const poll = setInterval(() => {
          const seen = edits.current;
          read().then((reply) => (!fixed || seen === edits.current) && setTitle(reply));
        }, 10_000);
        return () => clearInterval(poll);
      }, []);
      function rename() {
        edits.current++;
        setTitle('new');
        write('new');
      }
      return (
        <p>
          <button onClick={rename}>Rename</button>
          <b data-testid="title">{title}</b>
        </p>
      );
    }
    return {
      element: <Title />,
      async play() {
        await sim.click(button('Rename'));
        sim.always(() => expect(text('title')).toBe('new'));
      },
      verify() {},
    };
  },

  // Nothing that React can see links the two replies.
  'two replies meet in a plain variable'(sim, fixed) {
    const refresh = sim.service('refresh', (id) => id);
    let [token, asked] = [0, 0];
    const renew = () => refresh(++asked).then((reply) => (token = fixed ? Math.max(token, reply) : reply));
    return {
      element: <button onClick={renew}>Renew</button>,
      async play() {
        for (let i = 0; i < 2; i++) await sim.click(button('Renew'));
      },
      verify: () => expect(token).toBe(2),
    };
  },
};
