// Portals, Suspense, transitions and actions.
import React from 'react';
import ReactDOM from 'react-dom';

const clicks = (...ids) => ids.map((id) => ['click', `#${id}`]);

function resource(promise) {
  let value;
  const loaded = promise.then((result) => { value = result; });
  return () => {
    if (value === undefined) throw loaded;
    return value;
  };
}

const portalCase = {
  since: 16,
  steps: clicks('open', 'inside'),
  app({ log, rendered }) {
    function Dialog() {
      rendered('Dialog');
      const [open, setOpen] = React.useState(false);
      React.useEffect(() => document.body.addEventListener('click', () => log('body')), []);
      return (
        <div onClick={(event) => log('owner', event.target.id)}>
          <button id="open" onClick={() => setOpen(true)}>open</button>
          {open && ReactDOM.createPortal(<button id="inside" onClick={() => log('inside')}>inside</button>, document.body)}
        </div>
      );
    }
    return <Dialog />;
  },
};

export const cases = {
  'portal-and-body-listener': { title: 'A portal’s click bubbles to its owner, after an earlier listener on the body', ...portalCase },

  'portal-on-a-new-page': { title: 'The same again: what the first portal left on the body is gone', ...portalCase },

  'suspended-siblings': {
    title: 'Which siblings of a suspended component are called, and when their effects run',
    since: 16,
    steps: [['wait', 500], ['resolve', 'data', 'ready'], ['wait', 500]],
    app({ log, rendered, request }) {
      const read = resource(request('data'));
      function Slow() {
        rendered('Slow');
        return read();
      }
      function Sibling() {
        rendered('Sibling');
        React.useEffect(() => log('sibling effect'), []);
        return <b>sibling</b>;
      }
      return <React.Suspense fallback="loading"><Slow /><Sibling /></React.Suspense>;
    },
  },

  'lazy-component': {
    title: 'A lazy component renders once, when its module arrives',
    since: 16,
    steps: [['click', '#go'], ['wait', 500], ['resolve', 'chunk'], ['wait', 500]],
    app({ rendered, request }) {
      function Chart() {
        rendered('Chart');
        return 'chart';
      }
      const LazyChart = React.lazy(() => request('chunk').then(() => ({ default: Chart })));
      function Page() {
        rendered('Page');
        const [shown, setShown] = React.useState(false);
        return <div><button id="go" onClick={() => setShown(true)}>go</button><React.Suspense fallback="loading">{shown && <LazyChart />}</React.Suspense></div>;
      }
      return <Page />;
    },
  },

  'transition-keeps-old-page': {
    title: 'A transition that suspends keeps the old page, and an urgent update passes it',
    since: 18,
    steps: [...clicks('go', 'count'), ['resolve', 'next', 'second']],
    app({ log, rendered, request }) {
      const read = resource(request('next'));
      function Content({ page }) {
        rendered('Content');
        return page === 1 ? 'first' : read();
      }
      function Router() {
        rendered('Router');
        const [page, setPage] = React.useState(1);
        const [count, setCount] = React.useState(0);
        const [pending, start] = React.useTransition();
        React.useEffect(() => log(page, count, pending));
        return <div><button id="go" onClick={() => start(() => setPage(2))}>go</button><button id="count" onClick={() => setCount(count + 1)}>{count}</button><React.Suspense fallback="loading"><Content page={page} /></React.Suspense></div>;
      }
      return <Router />;
    },
  },

  'deferred-value': {
    title: 'Each key commits with the old deferred value, then with the new',
    since: 18,
    steps: [['click', '#field'], ['keys', 'a'], ['keys', 'b']],
    app({ log, rendered }) {
      function Filter() {
        rendered('Filter');
        const [text, setText] = React.useState('');
        const deferred = React.useDeferredValue(text);
        React.useLayoutEffect(() => log(`${text}/${deferred}`));
        return <input id="field" value={text} onChange={(event) => setText(event.target.value)} />;
      }
      return <Filter />;
    },
  },

  'hover-is-not-discrete': {
    title: 'An update from mouseenter waits for a task on a concurrent root',
    since: 16,
    steps: [['hover', '#tile'], ['hover', '#outside']],
    app({ log, rendered }) {
      function Tile() {
        rendered('Tile');
        const [lit, setLit] = React.useState(false);
        const mark = (on) => () => { setLit(on); queueMicrotask(() => log('dom', document.getElementById('tile').textContent)); };
        return <p id="tile" onMouseEnter={mark(true)} onMouseLeave={mark(false)} onPointerEnter={() => log('pointer enters')} onPointerLeave={() => log('pointer leaves')}>{String(lit)}</p>;
      }
      return <Tile />;
    },
  },

  'action-left-pending': {
    title: 'An async transition stays pending while its request is open',
    since: 19,
    steps: clicks('go'),
    app({ request }) {
      function Saver() {
        const [pending, start] = React.useTransition();
        return <button id="go" onClick={() => start(() => request('save'))}>{pending ? 'saving' : 'idle'}</button>;
      }
      return <Saver />;
    },
  },

  'actions-end-together': {
    title: 'Two async transitions end together, whatever an earlier page left pending',
    since: 19,
    steps: [...clicks('a', 'b'), ['resolve', 'a'], ['resolve', 'b']],
    app({ rendered, request }) {
      function Saver({ id }) {
        rendered(id);
        const [pending, start] = React.useTransition();
        return <button id={id} onClick={() => start(async () => { await request(id); })}>{id} {pending ? 'saving' : 'idle'};</button>;
      }
      return <div><Saver id="a" /><Saver id="b" /></div>;
    },
  },

  'use-a-promise': {
    title: 'use() suspends once for a promise, and the component is called again with its value',
    since: 19,
    steps: [['wait', 500], ['resolve', 'name', 'Ada'], ['wait', 500]],
    app({ rendered, request }) {
      const name = request('name');
      function Greeting() {
        rendered('Greeting');
        const [greeting] = React.useState('hello');
        return `${greeting} ${React.use(name)}`;
      }
      return <React.Suspense fallback="loading"><Greeting /></React.Suspense>;
    },
  },
};
