// Labels, forms, controlled fields, and how the focus comes and goes.
import React from 'react';

const active = () => document.activeElement.id || document.activeElement.nodeName;
const noter = (log) => (event) => log(event.type, event.target.id);

export const cases = {
  'label-clicks-twice': {
    title: 'A click on a label reaches its row twice, and the second handler sees the first update',
    since: 16,
    steps: [['click', '#text'], ['click', '#text']],
    app({ log, rendered }) {
      function Row() {
        rendered('Row');
        const [clicks, setClicks] = React.useState(0);
        const [done, setDone] = React.useState(false);
        const count = (event) => {
          log('click', event.target.id, clicks, 'focus', active());
          setClicks(clicks + 1);
          Promise.resolve().then(() => log('microtask'));
        };
        return <div onClick={count}><label><input id="box" type="checkbox" checked={done} onChange={(event) => setDone(event.target.checked)} /><b id="text">task</b></label> {clicks} {String(done)}</div>;
      }
      return <Row />;
    },
  },

  'blur-before-click': {
    title: 'A list that closes on blur is gone before its item can be clicked',
    since: 16,
    steps: [['click', '#field'], ['keys', 'a'], ['click', '#item']],
    app({ log, rendered }) {
      function Combo() {
        rendered('Combo');
        const [open, setOpen] = React.useState(false);
        return <div style={{ height: 200 }}><input id="field" onFocus={() => setOpen(true)} onBlur={() => setOpen(false)} />{open && <p id="item" onClick={() => log('chosen')}>item</p>}</div>;
      }
      return <Combo />;
    },
  },

  'focus-moves-with-microtasks': {
    title: 'Microtasks run between change, blur and focus for a real click, and not for focus()',
    steps: [['click', '#a'], ['keys', 'x'], ['click', '#b'], ['keys', 'y'], ['press', 'Escape']],
    app({ log }) {
      class Pair extends React.Component {
        componentDidMount() {
          for (const type of ['change', 'blur', 'focusout', 'focus', 'focusin']) {
            window.addEventListener(type, (event) => {
              log(type, event.target.id, event.relatedTarget?.id ?? 'none', active());
              queueMicrotask(() => log('microtask'));
            }, true);
          }
        }
        render() {
          return <div><input id="a" /><input id="b" onKeyDown={({ key }) => key === 'Escape' && document.getElementById('a').focus()} /></div>;
        }
      }
      return <Pair />;
    },
  },

  'focused-field-removed': {
    title: 'Removing the focused field fires a native blur, which React’s onBlur does not hear',
    since: 16,
    steps: [['click', '#field'], ['keys', 'a'], ['press', 'Enter']],
    app({ log }) {
      function Rename() {
        const [editing, setEditing] = React.useState(true);
        React.useEffect(() => {
          for (const type of ['change', 'blur', 'keypress', 'keyup']) window.addEventListener(type, (event) => log('native', type, event.target.nodeName), true);
        }, []);
        return <div>{editing ? <input id="field" onBlur={noter(log)} onKeyDown={({ key }) => key === 'Enter' && setEditing(false)} /> : 'saved'}</div>;
      }
      return <Rename />;
    },
  },

  'focused-field-disabled': {
    title: 'A field that is disabled keeps the focus until the next frame',
    since: 16,
    steps: [['click', '#field'], ['resolve', 'lock'], ['keys', 'a']],
    app({ log, request }) {
      function Lockable() {
        const [locked, setLocked] = React.useState(false);
        React.useEffect(() => {
          request('lock').then(() => setLocked(true));
          window.addEventListener('keydown', (event) => log('key in', event.target.nodeName));
        }, []);
        React.useLayoutEffect(() => {
          if (locked) requestAnimationFrame(() => log('frame', active()));
        }, [locked]);
        return <input id="field" disabled={locked} onBlur={noter(log)} />;
      }
      return <Lockable />;
    },
  },

  'focus-before-it-shows': {
    title: 'focus() on a field that is still hidden does nothing; in an effect it works',
    since: 16,
    steps: [['click', '#open'], ['keys', 'ab']],
    app({ log }) {
      function Reveal() {
        const [shown, setShown] = React.useState(false);
        const [text, setText] = React.useState('');
        const field = React.useRef();
        React.useEffect(() => {
          if (shown) field.current.focus();
          log('effect', active());
        }, [shown]);
        const open = () => { setShown(true); field.current.focus(); log('handler', active()); };
        return <div><button id="open" onClick={open}>open</button><p hidden={!shown}><input id="field" ref={field} value={text} onChange={(event) => setText(event.target.value)} /></p>{text}</div>;
      }
      return <Reveal />;
    },
  },

  'invalid-form': {
    title: 'An invalid form is not submitted, and its first invalid field takes the focus',
    since: 16,
    steps: [['click', '#send'], ['keys', 'a'], ['press', 'Enter'], ['click', '#clear']],
    app({ log }) {
      const note = noter(log);
      const submit = (event) => { event.preventDefault(); log('submit', event.nativeEvent.submitter.id, [...new FormData(event.target)]); };
      return <form id="form" onSubmit={submit} onReset={note} onFocus={note}><input id="city" name="city" required onInvalid={note} /><button id="send">send</button><button id="clear" type="reset">clear</button></form>;
    },
  },

  'controlled-caret': {
    title: 'The caret stays for a value set at once, and jumps to the end for one that is rewritten or refused',
    since: 16,
    steps: ['plain', 'upper', 'letters'].flatMap((id) => [['click', `#${id}`], ['keys', 'ab'], ['press', 'ArrowLeft'], ['keys', 'c1d']]),
    app({ rendered }) {
      const rules = { plain: (text) => text, upper: (text) => text.toUpperCase(), letters: (text) => text.replace(/\d/g, '') };
      function Field({ id }) {
        rendered(id);
        const [text, setText] = React.useState('');
        return <p><input id={id} value={text} onChange={(event) => setText(rules[id](event.target.value))} />{text};</p>;
      }
      return <div><Field id="plain" /><Field id="upper" /><Field id="letters" /></div>;
    },
  },

  'number-and-email-fields': {
    title: 'Fields that hide their caret take a decimal point, and start over when the app clears them',
    since: 16,
    steps: [['click', '#amount'], ['keys', '1.5'], ['press', 'Backspace'], ['keys', '2'], ['click', '#mail'], ['keys', 'a@b'], ['press', 'Enter'], ['keys', 'cd']],
    app({ log }) {
      function Payment() {
        const [amount, setAmount] = React.useState('');
        const [mail, setMail] = React.useState('');
        const send = ({ key }) => { if (key === 'Enter') { log('sent', mail); setMail('to'); } };
        return <div><input id="amount" type="number" value={amount} onChange={(event) => setAmount(event.target.value)} /><input id="mail" type="email" value={mail} onChange={(event) => setMail(event.target.value)} onKeyDown={send} />{amount} {mail}</div>;
      }
      return <Payment />;
    },
  },

  'checkbox-set-late': {
    title: 'A controlled checkbox is put back before a late update checks it',
    since: 16,
    steps: [['click', '#box'], ['resolve', 'save'], ['press', 'Space']],
    app({ log, request }) {
      function Toggle() {
        const [on, setOn] = React.useState(false);
        React.useEffect(() => {
          for (const type of ['input', 'change']) window.addEventListener(type, (event) => log(type, event.target.checked));
        }, []);
        const change = async ({ target: { checked } }) => { log('onChange', checked); await request('save'); setOn(checked); };
        return <p><input id="box" type="checkbox" checked={on} onChange={change} />{String(on)}</p>;
      }
      return <Toggle />;
    },
  },

  'form-action': {
    title: 'A form action shows its pending and optimistic state, then resets the form',
    since: 19,
    steps: [['click', '#field'], ['keys', 'hi'], ['press', 'Enter'], ['resolve', 'post'], ['keys', 'yo'], ['click', '#send'], ['click', '#send'], ['resolve', 'post'], ['resolve', 'post']],
    app({ log, rendered, request }) {
      function Chat() {
        rendered('Chat');
        const [sent, post, pending] = React.useActionState(async (earlier, data) => {
          show(data.get('text'));
          await request('post');
          return [...earlier, data.get('text')];
        }, []);
        const [shown, show] = React.useOptimistic(sent, (list, text) => [...list, `${text}?`]);
        React.useEffect(() => log(shown, pending, `[${document.getElementById('field').value}]`));
        return <form action={post}><input id="field" name="text" /><button id="send">send</button>{shown.join()}</form>;
      }
      return <Chat />;
    },
  },
};
