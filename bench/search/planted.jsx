import { useEffect, useRef, useState } from 'react';
import { click, shown, type } from '../../spec/scenario/explore/races/script';

const range = (count) => Array.from({ length: count }, (_, index) => index + 1);

function Dashboard({ count, load }) {
  const [order, setOrder] = useState([]);
  useEffect(() => {
    for (const number of range(count)) load(number).then((value) => setOrder((before) => [...before, value]));
  }, []);
  return <output>{order.join(' ')}</output>;
}

/** `count` requests at once. It is wrong if `isWrong` says so of `at`, which gives the place of each reply. */
function fanOut(name, depth, count, isWrong) {
  const script = {
    app: (service) => <Dashboard count={count} load={service('widget', (number) => number)} />,
    inputs: [],
    verify() {
      const order = shown().split(' ').map(Number);
      expect(isWrong((number) => order.indexOf(number))).toBe(false);
    },
  };
  return { name: `${count} replies: ${name}`, depth, script };
}

/** `'3<1 5<4<2'` is wrong if 3 comes before 1, and 5 before 4, and 4 before 2. */
function ordered(count, text) {
  const pairs = text.split(' ').flatMap((chain) =>
    chain
      .split('<')
      .map(Number)
      .map((later, at, all) => [all[at - 1], later])
      .slice(1),
  );
  return fanOut(text, pairs.length, count, (at) => pairs.every(([earlier, later]) => at(earlier) < at(later)));
}

/** Shows whichever reply came last. With `tolerance`, it guards against all but those that are at least that stale. */
function Search({ search, tolerance }) {
  const [result, setResult] = useState('');
  const newest = useRef(0);
  async function change({ target: { value } }) {
    await search(value);
    const staleness = newest.current - value.length;
    newest.current = Math.max(newest.current, value.length);
    if (staleness < 0 || staleness >= tolerance) setResult(value);
  }
  return (
    <div>
      <input onChange={change} />
      <output>{result}</output>
    </div>
  );
}

function typeahead(text, tolerance) {
  const script = {
    app: (service) => <Search search={service('search', (query) => query)} tolerance={tolerance} />,
    inputs: [type(text)],
    verify: () => expect(shown()).toBe(text),
  };
  return { name: `${text.length} keys: a reply ${tolerance} behind comes last`, depth: tolerance > 1 ? 2 : 1, script };
}

function Pool({ save, size }) {
  const [overflowed, setOverflowed] = useState(false);
  const open = useRef(0);
  async function add() {
    if (++open.current > size) setOverflowed(true);
    await save();
    open.current--;
  }
  return (
    <div>
      <button onClick={add}>Add</button>
      <output>{String(overflowed)}</output>
    </div>
  );
}

function overlap(clicks, size) {
  const script = {
    app: (service) => <Pool save={service('save', () => {})} size={size} />,
    inputs: range(clicks).map(() => click('Add')),
    verify: () => expect(shown()).toBe('false'),
  };
  return { name: `${clicks} clicks: ${size + 1} saves overlap`, depth: size, script };
}

function Profile({ load }) {
  const [text, setText] = useState('');
  const latest = useRef('');
  async function open(name) {
    latest.current = name;
    await load(name);
    if (latest.current !== name) return;
    await load(`${name} posts`);
    setText(name);
  }
  return (
    <div>
      {['a', 'b'].map((name) => (
        <button key={name} onClick={() => open(name)}>
          {name}
        </button>
      ))}
      <output>{text}</output>
    </div>
  );
}

const waterfall = {
  name: 'a waterfall guards only its first request',
  depth: 3,
  script: {
    app: (service) => <Profile load={service('load', (name) => name)} />,
    inputs: [click('a'), click('b')],
    verify: () => expect(shown()).toBe('b'),
  },
};

/** The depth of a race is the number of orderings that it needs. */
export const PLANTED = [
  ordered(2, '2<1'),
  ordered(10, '10<1'),
  ordered(12, '7<4'),
  fanOut('1 comes last', 1, 10, (at) => at(1) === 9),
  typeahead('ab', 1),
  typeahead('abcdefghijkl', 1),
  overlap(2, 1),
  ordered(3, '3<2<1'),
  ordered(10, '9<2 8<5'),
  ordered(10, '6<2<4'),
  fanOut('3 right after 7', 2, 10, (at) => at(3) === at(7) + 1),
  typeahead('abcdef', 3),
  overlap(5, 2),
  ordered(6, '2<1 4<3 6<5'),
  ordered(12, '11<2 3<7 9<6'),
  ordered(10, '8<3<9<1'),
  overlap(6, 3),
  waterfall,
  ordered(5, '4<2<5<1<3'),
  ordered(12, '2<1 6<4 7<9 12<10'),
  ordered(10, '9<7<5<3<1'),
  ordered(10, '7<2<9 8<4<5'),
  overlap(6, 4),
].sort((a, b) => a.depth - b.depth);
