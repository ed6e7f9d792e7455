import { screen } from '@testing-library/dom';
import { memo, useEffect, useState } from 'react';

const range = (count) => Array.from({ length: count }, (_, index) => index + 1);
const byRole = (role, name) => () => screen.getByRole(role, { name });

/** The reply to the latest `key`. Every workload is correct, so that a search uses its whole budget. */
function useReply(ask, key, initial) {
  const [reply, setReply] = useState(initial);
  useEffect(() => {
    let current = true;
    if (key) ask(key).then((value) => current && setReply(value));
    return () => {
      current = false;
    };
  }, [key]);
  return reply;
}

function Typeahead({ ask }) {
  const [query, setQuery] = useState('');
  const rows = useReply(ask, query, []);
  return (
    <div>
      <input value={query} onChange={(event) => setQuery(event.target.value)} />
      <ul>
        {rows.map((row) => (
          <li key={row}>{row}</li>
        ))}
      </ul>
    </div>
  );
}

function Form({ ask }) {
  const [values, setValues] = useState({});
  const draft = useReply(ask, Object.values(values).join(), '');
  return (
    <form>
      {range(30).map((number) => (
        <label key={number}>
          Field {number}
          <input
            value={values[number] ?? ''}
            onChange={({ target }) => setValues({ ...values, [number]: target.value })}
          />
        </label>
      ))}
      <output>{draft}</output>
    </form>
  );
}

const Row = memo(function Row({ number, selected }) {
  return <li className={selected ? 'selected' : undefined}>Row {number}</li>;
});

function List({ ask, size }) {
  const [clicks, setClicks] = useState(0);
  const selected = useReply(ask, clicks, 0);
  return (
    <div>
      <button onClick={() => setClicks(clicks + 1)}>Next</button>
      <output>{selected}</output>
      <ul>
        {range(size).map((number) => (
          <Row key={number} number={number} selected={number === selected} />
        ))}
      </ul>
    </div>
  );
}

export const typeahead = (text) => ({
  app: (service) => <Typeahead ask={service('search', (query) => range(5).map((row) => `${query} ${row}`))} />,
  inputs: [{ find: byRole('textbox'), text }],
  verify: () => expect(screen.getByRole('list').firstChild.textContent).toBe(`${text} 1`),
});

const form = {
  app: (service) => <Form ask={service('save', (draft) => `Saved ${draft}`)} />,
  inputs: [1, 15, 30].map((number) => ({ find: byRole('textbox', `Field ${number}`), text: 'ab' })),
  verify: () => expect(screen.getByRole('status').textContent).toBe('Saved ab,ab,ab'),
};

export const list = (size) => ({
  app: (service) => <List size={size} ask={service('select', (number) => number)} />,
  inputs: range(4).map(() => ({ find: byRole('button', 'Next') })),
  verify: () => expect(screen.getByRole('status').textContent).toBe('4'),
});

/** `runs` is the size of one timed batch. */
export const WORKLOADS = [
  { name: 'typeahead', runs: 200, ...typeahead('react') },
  { name: 'form of 30 fields', runs: 20, ...form },
  { name: 'list of 1,000 rows', runs: 10, ...list(1000) },
];
