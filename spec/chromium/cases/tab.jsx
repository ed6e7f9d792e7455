// The tab: its visibility and focus, and the browser's back and forward buttons.
import React from 'react';
import { name, Script } from '../watching.jsx';

const watchTab = (log, more = []) => {
  for (const type of ['blur', 'focus', 'focusin', 'focusout', 'change', ...more]) {
    addEventListener(type, (event) => log(type, event.target === window ? 'window' : name(event.target), event.bubbles, name(document.activeElement), type === 'visibilitychange' ? [document.visibilityState, document.hidden] : document.hasFocus()), true);
  }
};

export const cases = {
  'hide-and-show': {
    title: 'The events of a tab that is left and comes back, with nothing in focus',
    steps: [['hide'], ['hide'], ['show'], ['show']],
    app: ({ log }) => <Script run={() => watchTab(log, ['visibilitychange'])} />,
  },

  'hide-with-focus': {
    title: 'A field is blurred with its tab, and stays the active element',
    steps: [['click', '#field'], ['keys', 'a'], ['hide'], ['show'], ['keys', 'b'], ['click', '#outside']],
    app: ({ log }) => <Script run={() => watchTab(log)}><input id="field" onBlur={() => log('onBlur')} onFocus={() => log('onFocus')} /></Script>,
  },

  'hidden-frames': {
    title: 'A hidden tab has timers and renders, but no frames and no notices from observers',
    steps: [['hide'], ['resolve', 'go'], ['show']],
    app({ log, request }) {
      function start() {
        requestAnimationFrame(() => log('frame'));
        new ResizeObserver(() => log('resize')).observe(document.body);
        new IntersectionObserver(() => log('intersection')).observe(document.body);
        setTimeout(() => log('timer'));
      }
      return <Script run={() => request('go').then(start)} />;
    },
  },

  'focus-while-hidden': {
    title: 'A script moves the focus of a hidden tab with no event, and the new element hears of it on return',
    steps: [['click', '#a'], ['hide'], ['resolve', 'go'], ['show']],
    app: ({ log, request }) => (
      <Script run={() => { watchTab(log); request('go').then(() => { document.getElementById('b').focus(); log(name(document.activeElement)); }); }}>
        <input id="a" /><input id="b" />
      </Script>
    ),
  },

  'back-and-forward': {
    title: 'The buttons walk the history, with the state of each entry, and do nothing past its end',
    steps: [['click', '#push'], ['back'], ['back'], ['back'], ['back'], ['forward'], ['forward'], ['forward'], ['forward']],
    app({ log }) {
      const push = () => ['/one', '/two?q', '/two?q#end'].forEach((path, n) => history.pushState({ n }, '', path));
      const here = () => location.href.replace(location.origin, '');
      function listen() {
        addEventListener('popstate', (event) => { log('popstate', here(), event.state, history.state, event.isTrusted); Promise.resolve().then(() => log('microtask')); });
        addEventListener('hashchange', (event) => log('hashchange', event.oldURL.replace(location.origin, ''), here()));
      }
      return <Script run={listen}><button id="push" onClick={push}>push</button></Script>;
    },
  },

  'update-in-popstate': {
    title: 'When React renders an update and a transition that popstate starts',
    since: 16,
    steps: [['click', '#push'], ['back'], ['forward']],
    app({ log, rendered }) {
      function Router() {
        rendered('Router');
        const [path, setPath] = React.useState('/');
        React.useEffect(() => addEventListener('popstate', ({ state }) => {
          (state && React.startTransition ? React.startTransition : (update) => update())(() => setPath(location.pathname));
          Promise.resolve().then(() => log('microtask', document.getElementById('push').textContent));
        }), []);
        return <button id="push" onClick={() => { history.pushState(1, '', '/one'); setPath('/one'); }}>{path}</button>;
      }
      return <Router />;
    },
  },
};
