import { startTransition, useEffect, useReducer, useRef, useState } from 'react';
import { check, target } from 'react-interleave';
import { fileFrom } from '../../support';
import { button, diagnosed, field, shows } from './diagnosed';

const getJson = async (path) => (await fetch(path)).json();

const Page = ({ actions, children }) => (
  <div>
    {Object.entries(actions).map(([name, action]) => (
      <button key={name} onClick={action}>
        {name}
      </button>
    ))}
    <output>{children}</output>
  </div>
);

async function clicks(sim, element, ...names) {
  await sim.render(element);
  for (const name of names) await sim.click(button(name));
}

// No line of the app is on the stack when this setter runs, and the request is made in a helper.
function Search() {
  const [result, setResult] = useState('');
  function change({ target }) {
    getJson(`/search/${target.value}`).then(setResult); // blame: a bare setter
  }
  return (
    <div>
      <input onChange={change} />
      <output>{result.query}</output>
    </div>
  );
}

function Tabs() {
  const [tab, setTab] = useState('new');
  const [, setLoads] = useState(0);
  const [isBusy, setBusy] = useState(false);
  const [body, setBody] = useState('');
  useEffect(() => {
    (async () => {
      setBusy(true);
      const { text } = await getJson(`/tabs/${tab}`);
      setLoads((count) => count + 1);
      setBody(text); // blame: one write among harmless ones
      setBusy(false);
    })();
  }, [tab]);
  return <Page actions={{ Top: () => setTab('top') }}>{isBusy || body}</Page>;
}

function Basket({ add }) {
  const [items, setItems] = useState([]);
  async function put(name) {
    await add(name);
    setItems([...items, name]); // blame: an old array
  }
  return <Page actions={{ Tea: () => put('tea'), Jam: () => put('jam') }}>{items.length}</Page>;
}

function Tally({ add }) {
  const [count, setCount] = useState(0);
  const more = () => add().then(() => setCount(count + 1)); // blame: an old number
  return <Page actions={{ More: more }}>{count}</Page>;
}

function Alerts({ save }) {
  const [isOn, setOn] = useState(false);
  async function flip() {
    setOn(!isOn);
    setOn((await save(!isOn)).enabled); // blame: a switch that follows the server
  }
  return <Page actions={{ Flip: flip }}>{String(isOn)}</Page>;
}

function Notice() {
  const [text, show] = useReducer((_, next) => next, '');
  function save() {
    show('Saved');
    setTimeout(() => show(''), 1000); // blame: an old timer
  }
  return <Page actions={{ Save: save, Sync: () => show('Offline') }}>{text}</Page>;
}

function Shelves({ load }) {
  const [{ rows }, dispatch] = useReducer((state, action) => ({ ...state, ...action }), { rows: [] });
  const open = async (name) => dispatch({ rows: await load(name), isBusy: false }); // blame: a reducer
  return <Page actions={{ Tea: () => open('tea'), Jam: () => open('jam') }}>{rows[0]?.name}</Page>;
}

function Pay({ charge }) {
  const [paid, setPaid] = useState(false);
  async function pay() {
    if (paid) return;
    await charge(20); // blame: a second click
    setPaid(true);
  }
  return <Page actions={{ Pay: () => pay() }} />;
}

function Editor({ save, go }) {
  async function submit() {
    await save();
    go('saved'); // blame: a late redirect
  }
  return <button onClick={submit}>Save</button>;
}
function Site({ save }) {
  const [page, setPage] = useState('edit');
  const go = (next) => setPage(next);
  return (
    <div>
      {page === 'edit' && <Editor save={save} go={go} />}
      <Page actions={{ Help: () => go('help') }}>{page}</Page>
    </div>
  );
}

function Mail({ load }) {
  const [folder, setFolder] = useState();
  const [loaded, setLoaded] = useState({});
  const isBusy = useRef(false);
  async function open(name) {
    setFolder(name);
    if (isBusy.current) return;
    isBusy.current = true;
    const text = await load(name); // blame: a shared busy flag
    isBusy.current = false;
    setLoaded((earlier) => ({ ...earlier, [name]: text }));
  }
  const actions = { Inbox: () => open('inbox'), Sent: () => open('sent') };
  return <Page actions={actions}>{folder && (loaded[folder] ?? <div role="progressbar" />)}</Page>;
}

function Draft({ save }) {
  const draft = useRef({ text: 'a' });
  const send = () => save().then(() => draft.current.text.length); // blame: a cleared ref
  return <Page actions={{ Send: send, Clear: () => (draft.current = undefined) }} />;
}

// The jobs rightly end in the order in which they finish.
function Jobs({ start }) {
  const [done, setDone] = useState([]);
  const [names, setNames] = useState({});
  const [isBusy, setBusy] = useState(false);
  async function run(name) {
    setBusy(true);
    const job = await start(name);
    setNames((earlier) => ({ ...earlier, [name]: job }));
    setDone((earlier) => [job, ...earlier]);
    setBusy(false);
  }
  const text = isBusy || done.map(({ name }) => names[name].name).join();
  return <Page actions={{ A: () => run('backup'), B: () => run('index') }}>{text}</Page>;
}

fileFrom(16, () => {
  diagnosed('a bare setter', 'stale reply', async (sim) => {
    sim.http(({ url }) => ({ query: url.split('/').pop() }));
    await sim.render(<Search />);
    await sim.type(field, 'ab');
    await shows(sim, 'ab');
  });
  diagnosed('one write among harmless ones', 'stale reply', async (sim) => {
    sim.http(async ({ url }) => {
      // The app goes on in the task of this timer, and not in that of the reply.
      await new Promise((resolve) => setTimeout(resolve, url.endsWith('new') ? 100 : 10));
      return { text: url.split('/').pop() };
    });
    await clicks(sim, <Tabs />, 'Top');
    await shows(sim, 'top');
  });
  diagnosed('an old array', 'lost update', async (sim) => {
    await clicks(sim, <Basket add={sim.service('add', () => {})} />, 'Tea', 'Jam');
    await shows(sim, '2');
  });
  diagnosed('an old number', 'lost update', async (sim) => {
    await clicks(sim, <Tally add={sim.service('add', () => {})} />, 'More', 'More');
    await shows(sim, '2');
  });
  diagnosed('a switch that follows the server', 'stale reply', async (sim) => {
    await sim.render(<Alerts save={sim.service('save', (enabled) => ({ enabled }))} />);
    await sim.manual(async () => {
      await sim.click(button('Flip'));
      await sim.next();
      await sim.click(button('Flip'));
    });
    await shows(sim, 'false');
  });
  diagnosed('an old timer', 'lost update', async (sim) => {
    await clicks(sim, <Notice />, 'Save', 'Sync');
    await shows(sim, 'Offline');
  });
  diagnosed('a reducer', 'stale reply', async (sim) => {
    await clicks(sim, <Shelves load={sim.service('load', (name) => [{ id: 1, name }])} />, 'Tea', 'Jam');
    await shows(sim, 'jam');
  });
  diagnosed('a second click', 'double submit', async (sim) => {
    await clicks(sim, <Pay charge={sim.service('charge', () => {})} />, 'Pay', 'Pay');
    await sim.settle();
    expect(sim.calls).toEqual([{ id: 'charge#1', args: [20] }]);
  });
  diagnosed('a late redirect', 'after leaving', async (sim) => {
    await clicks(sim, <Site save={sim.service('save', () => {})} />, 'Save', 'Help');
    await shows(sim, 'help');
  });
  diagnosed('a shared busy flag', 'stuck', async (sim) => {
    await clicks(sim, <Mail load={sim.service('load', (name) => name)} />, 'Inbox', 'Sent');
    await shows(sim, 'sent');
  });
  diagnosed('a cleared ref', 'crash', async (sim) => {
    await clicks(sim, <Draft save={sim.service('save', () => {})} />, 'Send', 'Clear');
    await sim.settle();
  });

  test('updaters that add to a list, writes to different keys and a busy flag are no witness', async () => {
    const { failure } = await check(async (sim) => {
      await clicks(sim, <Jobs start={sim.service('start', (name) => ({ name }))} />, 'A', 'B');
      await shows(sim, 'index,backup');
    });
    expect(failure.diagnosis).toMatchObject({ kind: 'unknown' });
  });

  test.each([
    ['text', '', (text, name) => `${text} ${name}`],
    ['list of numbers', [], (list, name) => [...list, name.length]],
    ['sum', { total: 1 }, ({ total }, name) => ({ total: total * 10 + name.length })],
  ])('updaters that each add to a %s do not write over each other', async (_, initial, add) => {
    function Log({ start }) {
      const [value, setValue] = useState(initial);
      const run = (name) => start(name).then(() => setValue((current) => add(current, name)));
      return <Page actions={{ A: () => run('backup'), B: () => run('index') }}>{JSON.stringify(value)}</Page>;
    }
    const { failure } = await check(async (sim) => {
      await clicks(sim, <Log start={sim.service('start', (name) => name)} />, 'A', 'B');
      await sim.converge();
    });
    expect(failure.diagnosis.kind).toBe('unknown');
  });

  test('a replay gives the diagnosis that the search gave', async () => {
    const scenario = async (sim) => {
      await clicks(sim, <Tally add={sim.service('add', () => {})} />, 'More', 'More');
      await shows(sim, '2');
    };
    const { failure } = await check(scenario);
    expect((await check(scenario, { replay: failure.token })).failure.diagnosis).toEqual(failure.diagnosis);
  });
});

// A legacy root never pauses a render.
if (target.concurrent) {
  diagnosed('a variable outside React', 'tearing', async (sim) => {
    let theme = 'light';
    const Label = () => <i>{theme}</i>;
    function Labels() {
      const [isShown, setShown] = useState(false);
      function show() {
        startTransition(() => setShown(true));
        setTimeout(() => (theme = 'dark'), 10); // blame: a variable outside React
      }
      return <Page actions={{ Show: show }}>{isShown && [1, 2].map((key) => <Label key={key} />)}</Page>;
    }
    sim.always(() => !document.body.textContent.includes('lightdark'));
    await clicks(sim, <Labels />, 'Show');
    await sim.settle();
  });
}
