// Small copies of the kinds of bug, and of false alarm, that real apps gave.
import { Component, useEffect, useRef, useState } from 'react';
import { correct, get, pathOf, racy, send } from './roaming';

const List = ({ rows }) => (
  <ul>
    {rows.map((row) => (
      <li key={row}>{row}</li>
    ))}
  </ul>
);

function Shelves({ fixed }) {
  const [rows, setRows] = useState([]);
  const latest = useRef();
  async function open(name) {
    latest.current = name;
    const found = await get(`/shelves/${name}`);
    if (!fixed || latest.current === name) setRows(found);
  }
  return (
    <>
      {['tea', 'jam'].map((name) => (
        <button key={name} onClick={() => open(name)}>
          {name}
        </button>
      ))}
      <List rows={rows} />
    </>
  );
}
racy('the last reply wins', 'stale reply', (sim, fixed) => {
  sim.http((request) => [pathOf(request)]);
  return sim.render(<Shelves fixed={fixed} />);
});

class Finder extends Component {
  state = { hits: '' };
  latest = '';
  search = ({ target: { value } }) => {
    this.latest = value;
    get(`/search?q=${value}`).then((hits) => (!this.props.fixed || this.latest === value) && this.setState({ hits }));
  };
  render() {
    return (
      <div>
        <input aria-label="Search" onChange={this.search} /> <output>{this.state.hits}</output>
      </div>
    );
  }
}
racy(
  'the keys of one word race, in a class',
  'stale reply',
  (sim, fixed) => {
    sim.http(({ url }) => Response.json(`Hits for "${new URL(url).searchParams.get('q')}"`));
    return sim.render(<Finder fixed={fixed} />);
  },
  test,
);

function Editor({ go, fixed }) {
  const isShown = useRef(true);
  useEffect(() => () => void (isShown.current = false), []);
  const save = () => send('PUT', '/page', {}).then(() => (!fixed || isShown.current) && go('Saved'));
  return <button onClick={save}>Save</button>;
}
function Wiki({ fixed }) {
  const [page, go] = useState('Edit');
  return (
    <>
      <button onClick={() => go('Help')}>Help</button>
      <h1>{page}</h1>
      {page === 'Edit' && <Editor go={go} fixed={fixed} />}
    </>
  );
}
racy('a late redirect', 'after leaving', (sim, fixed) => {
  sim.http(() => ({}));
  return sim.render(<Wiki fixed={fixed} />);
});

// `guard` is what the form disables while it sends.
function Composer({ guard, onMade }) {
  const [text, setText] = useState('');
  const [isBusy, setBusy] = useState(false);
  async function add() {
    setBusy(true);
    await send('POST', '/notes', text);
    onMade?.();
    setText('');
    setBusy(false);
  }
  return (
    <>
      <input
        aria-label="Note"
        value={text}
        disabled={isBusy && guard.includes('field')}
        onChange={({ target }) => setText(target.value)}
      />
      <button disabled={!text || (isBusy && guard.includes('button'))} onClick={add}>
        Add
      </button>
    </>
  );
}
function withNotes(sim, element) {
  let id = 0;
  sim.http(() => ({ id: ++id }));
  return sim.render(element);
}
racy('typing is wiped', 'lost update', (sim, fixed) =>
  withNotes(sim, <Composer guard={fixed ? ['button', 'field'] : ['button']} />),
);

// The form is two inputs away, and the page never shows the second note.
function Office({ fixed }) {
  const [page, go] = useState('Home');
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <nav>
        {['Home', 'People', 'Notes'].map((name) => (
          <button key={name} role="tab" onClick={() => go(name)}>
            {name}
          </button>
        ))}
      </nav>
      <h1>{page}</h1>
      {page === 'Notes' && <button onClick={() => setOpen(true)}>New note</button>}
      {isOpen && (
        <div role="dialog">
          <Composer guard={fixed ? ['button', 'field'] : ['field']} onMade={() => setOpen(false)} />
        </div>
      )}
    </>
  );
}
racy('made twice, in a dialog of another page', 'double submit', (sim, fixed) =>
  withNotes(sim, <Office fixed={fixed} />),
);

function Mail({ fixed }) {
  const [folder, setFolder] = useState();
  const [loaded, setLoaded] = useState({});
  const busy = useRef({});
  async function open(name) {
    setFolder(name);
    const key = fixed ? name : 'any';
    if (busy.current[key]) return;
    busy.current[key] = true;
    const rows = await get(`/folders/${name}`);
    busy.current[key] = false;
    setLoaded((earlier) => ({ ...earlier, [name]: rows }));
  }
  return (
    <>
      {['inbox', 'sent'].map((name) => (
        <button key={name} onClick={() => open(name)}>
          {name}
        </button>
      ))}
      {folder && (loaded[folder] ? <List rows={loaded[folder]} /> : <div role="progressbar" />)}
    </>
  );
}
racy('a shared busy flag drops a load, while the timer of a cache is set', 'stuck', (sim, fixed) => {
  setTimeout(() => {}, 300_000);
  sim.http((request) => [pathOf(request)]);
  return sim.render(<Mail fixed={fixed} />);
});

function Thread({ fixed }) {
  const [notes, setNotes] = useState(['first']);
  const remove = () =>
    send('DELETE', '/notes/first').then(() => setNotes((now) => (fixed && !now ? now : now.slice(1))));
  return (
    <>
      <button onClick={() => setNotes(undefined)}>Leave</button>
      {notes && (
        <>
          <List rows={notes} />
          {notes.length > 0 && <button onClick={remove}>Delete</button>}
        </>
      )}
    </>
  );
}
racy('a reply meets cleared state, and throws', 'after leaving', (sim, fixed) => {
  sim.http(() => ({}));
  return sim.render(<Thread fixed={fixed} />);
});

function Like() {
  const [isLiked, setLiked] = useState(false);
  return (
    <button onClick={() => send(isLiked ? 'DELETE' : 'POST', '/like').then(({ liked }) => setLiked(liked))}>
      {isLiked ? 'Unlike' : 'Like'}
    </button>
  );
}
correct('a harmless POST, sent twice, with the same reply', (sim) => {
  sim.http(({ method }) => ({ liked: method === 'POST' }));
  return sim.render(<Like />);
});

function Remover() {
  const [isGone, setGone] = useState(false);
  return isGone ? (
    <p>Gone</p>
  ) : (
    <button onClick={() => send('POST', '/remove').then(() => setGone(true))}>Remove</button>
  );
}
correct('the server refuses a write that is sent twice', (sim) => {
  let count = 0;
  sim.http(() => Response.json({ count }, { status: count++ > 0 ? 409 : 200 }));
  return sim.render(<Remover />);
});

function Account() {
  const [page, go] = useState('Home');
  const signOut = () => send('POST', '/logout').then(() => go('Signed out'));
  if (page === 'Signed out') return <h1>{page}</h1>;
  return (
    <>
      <button onClick={() => go('Help')}>Help</button>
      <h1>{page}</h1>
      {page === 'Home' && <button onClick={signOut}>Sign out</button>}
    </>
  );
}
correct('signing out moves the user from any page', (sim) => {
  sim.http(() => ({}));
  return sim.render(<Account />);
});

function Jobs() {
  const [done, setDone] = useState([]);
  const start = (name) => get(`/jobs/${name}`).then(() => setDone((earlier) => [...new Set([...earlier, name])]));
  return (
    <>
      {['backup', 'index'].map((name) => (
        <button key={name} onClick={() => start(name)}>
          {name}
        </button>
      ))}
      <List rows={done} />
    </>
  );
}
correct('jobs are listed as they finish', (sim) => {
  sim.http(() => ({}));
  return sim.render(<Jobs />);
});

function Clocked() {
  const [saved, setSaved] = useState();
  const save = () =>
    send('PUT', '/draft', {}).then(() => setSaved({ id: `n${Math.random()}`, at: new Date().toISOString() }));
  return (
    <>
      <button onClick={save}>Save</button>
      {saved && <p id={saved.id}>Saved at {saved.at}</p>}
    </>
  );
}
correct('a time and a generated id differ', (sim) => {
  sim.http(() => ({}));
  return sim.render(<Clocked />);
});
