// React's own handling of input, where it leans on details of the browser.
import React from 'react';
import ReactDOM from 'react-dom';
import { presses } from '../watching.jsx';

const { Suspense, useEffect, useLayoutEffect, useRef, useState } = React;

export const cases = {
  'edit-in-place': {
    title: 'Enter removes a focused field, whose blur may save again',
    since: 16,
    steps: [['click', '#edit'], ['keys', 'a'], ['press', 'Enter']],
    app({ log, rendered }) {
      function Editor() {
        rendered('Editor');
        const [editing, setEditing] = useState(false);
        const save = (event) => { log('save', event.type, event.target.value); setEditing(false); };
        return editing
          ? <input autoFocus defaultValue="x" onBlur={save} onKeyDown={(event) => event.key === 'Enter' && save(event)} />
          : <button id="edit" ref={(node) => node?.focus()} onClick={() => { log('edit'); setEditing(true); }}>edit</button>;
      }
      return <Editor />;
    },
  },

  'reordered-focus': {
    title: 'React gives the focus back to a row that it moved',
    since: 16,
    steps: [['click', '#a'], ['press', 'Enter']],
    app({ log }) {
      function Rows() {
        const [ids, setIds] = useState(['a', 'b', 'c']);
        useEffect(() => void log('active', document.activeElement.id));
        const note = (event) => log(event.type, event.target.id);
        return <div onFocus={note} onBlur={note}>{ids.map((id) => <button key={id} id={id} onClick={() => setIds([...ids].reverse())}>{id}</button>)}</div>;
      }
      return <Rows />;
    },
  },

  'controlled-choices': {
    title: 'A refused radio, a prevented checkbox and a select by key',
    since: 16,
    steps: [['click', '#b'], ['click', '#b'], ['click', '#box'], ['click', '#box'], ...presses('Tab ArrowDown')],
    app({ log }) {
      function Choices() {
        const [on, setOn] = useState(false);
        const note = ({ type, target }) => { log(type, target.id, target.checked ?? target.value); setTimeout(() => log('later', target.checked ?? target.value)); };
        return (
          <div onChange={note}>
            <input id="a" type="radio" name="r" checked readOnly /><input id="b" type="radio" name="r" checked={false} readOnly />
            <input id="box" type="checkbox" checked={on} onChange={(event) => { event.preventDefault(); setOn(event.target.checked); }} />
            <select id="pick" value="x" onChange={() => {}}><option>x</option><option>y</option></select>
          </div>
        );
      }
      return <Choices />;
    },
  },

  'button-becomes-submit': {
    title: 'A button that its click turns into a submit button submits',
    since: 16,
    steps: [['click', '#next']],
    app({ log }) {
      function Wizard() {
        const [last, setLast] = useState(false);
        return <form onSubmit={(event) => { event.preventDefault(); log('submit'); }}><button id="next" type={last ? 'submit' : 'button'} onClick={() => setLast(true)}>next</button></form>;
      }
      return <Wizard />;
    },
  },

  'submit-button-disables-itself': {
    title: 'A submit button that its click disables or removes does not submit',
    since: 16,
    steps: [['click', '#off'], ['click', '#gone']],
    app({ log }) {
      function Form() {
        const [stage, setStage] = useState(0);
        return <form style={{ height: 60 }} onSubmit={(event) => { event.preventDefault(); log('submit'); }}><button id="off" disabled={stage > 0} onClick={() => setStage(1)}>off</button>{stage < 2 && <button id="gone" onClick={() => setStage(2)}>gone</button>}</form>;
      }
      return <Form />;
    },
  },

  'masked-field': {
    title: 'A field that formats its text and restores its caret',
    since: 16,
    steps: [['click', '#field'], ['keys', '123'], ...presses('ArrowLeft ArrowLeft 9 Backspace')],
    app({ log }) {
      function Masked() {
        const [{ text, caret }, set] = useState({ text: '', caret: 0 });
        const field = useRef();
        useLayoutEffect(() => { if (text) field.current.setSelectionRange(caret, caret); });
        const change = ({ target }) => {
          const next = target.value.replace(/-/g, '').replace(/^(..)(.)/, '$1-$2');
          set({ text: next, caret: target.selectionStart + next.length - target.value.length });
        };
        return <input id="field" ref={field} value={text} onChange={change} onSelect={({ target }) => log(target.value, target.selectionStart)} />;
      }
      return <Masked />;
    },
  },

  'suspense-hides-focus': {
    title: 'A field that Suspense hides loses the focus and the keys that follow',
    since: 17,
    steps: [['click', '#field'], ['keys', 'a'], ['keys', 'b'], ['resolve', 'a'], ['wait', 400]],
    app({ log, request }) {
      let pending;
      let done = false;
      function Results({ query }) {
        if (query && !done) throw (pending ??= request(query).then(() => { done = true; }));
        return query;
      }
      function Search() {
        const [query, setQuery] = useState('');
        return <Suspense fallback="wait"><input id="field" value={query} onChange={(event) => setQuery(event.target.value)} onBlur={() => log('blur')} /><Results query={query} /></Suspense>;
      }
      return <Search />;
    },
  },

  'portal-enter-and-leave': {
    title: 'The mouse stays inside a React parent when it moves into its portal',
    since: 16,
    steps: [['hover', '#own'], ['hover', '#far'], ['click', '#far'], ['hover', '#outside']],
    app({ log }) {
      const note = (event) => log(event.type, event.target.id);
      return <div id="parent" onMouseEnter={note} onMouseLeave={note} onPointerLeave={note} onFocus={note} onClick={note}><p id="own">own</p>{ReactDOM.createPortal(<button id="far">far</button>, document.body)}</div>;
    },
  },

  'action-resets-and-queues': {
    title: 'Actions queue, show their optimistic value, and reset the form; one that fails reaches a boundary',
    since: 19,
    steps: [['click', '#field'], ['keys', 'a'], ['press', 'Enter'], ['keys', 'b'], ['click', '#other'], ['resolve', 'save', 1], ['resolve', 'save', 2], ['click', '#field'], ['press', 'Enter'], ['reject', 'save']],
    app({ log, request, rendered }) {
      class Boundary extends React.Component {
        state = {};
        static getDerivedStateFromError = (error) => ({ error });
        render() { return this.state.error?.message ?? this.props.children; }
      }
      const Status = () => String(ReactDOM.useFormStatus().pending);
      function Form() {
        rendered('Form');
        const [saved, save] = React.useActionState((_, data) => { log([...data]); guess(data.get('text')); return request('save'); }, 0);
        const [shown, guess] = React.useOptimistic(saved);
        return <form action={save} onReset={() => log('reset')}><input id="field" name="text" /><button name="by" value="first">1</button><button id="other" name="by" value="other">2</button><Status /> {shown}</form>;
      }
      return <Boundary><Form /></Boundary>;
    },
  },

  'resize-then-state': {
    title: 'An update from a ResizeObserver, among frames and effects',
    since: 18,
    steps: [['click', '#go']],
    app({ log, rendered }) {
      function Measured() {
        rendered('Measured');
        const [seen, setSeen] = useState(false);
        const node = useRef();
        useLayoutEffect(() => {
          const observer = new ResizeObserver(() => { log('resize'); setSeen(true); queueMicrotask(() => log('microtask', node.current.textContent)); });
          observer.observe(node.current);
          requestAnimationFrame(() => log('frame'));
          return () => observer.disconnect();
        }, []);
        useEffect(() => void log('effect', seen));
        return <p ref={node} style={{ height: 20 }}>{String(seen)}</p>;
      }
      function App() {
        const [shown, setShown] = useState(false);
        return <div><button id="go" onClick={() => setShown(true)}>go</button>{shown && <Measured />}</div>;
      }
      return <App />;
    },
  },

  'popstate-transition': {
    title: 'React 19 renders a transition that starts in popstate at once',
    since: 18,
    steps: [['click', '#go'], ['wait', 700]],
    app({ log }) {
      function App() {
        const [page, setPage] = useState('a');
        useEffect(() => addEventListener('popstate', () => { React.startTransition(() => setPage('b')); queueMicrotask(() => log('microtask', document.getElementById('go').textContent)); }), []);
        return <button id="go" onClick={() => { history.pushState(1, '', '#x'); setTimeout(() => history.back(), 400); }}>{page}</button>;
      }
      return <App />;
    },
  },

  'select-events': {
    title: 'onSelect follows the keys and the focus',
    since: 16,
    steps: [['click', '#a'], ...presses('Shift+ArrowLeft Control+a x Tab')],
    app: ({ log }) => <div onSelect={({ target }) => log(target.id, target.selectionStart, target.selectionEnd)}><input id="a" defaultValue="ab" /><input id="b" defaultValue="cd" /></div>,
  },
};
