// Callbacks of every kind, the order of tasks, and where errors go.
import React from 'react';

const byId = (id) => document.getElementById(id);
const onMount = (effect, children) => (tools) => {
  class Mounted extends React.Component {
    componentDidMount() {
      effect(tools);
    }
    render() {
      return children ?? <button id="go">go</button>;
    }
  }
  return <Mounted />;
};
const withMicrotask = (log, name) => () => { log(name); queueMicrotask(() => log(name, 'microtask', window.event?.type ?? 'no event')); };

export const cases = {
  'every-kind-of-listener': {
    title: 'on… properties, handleEvent objects and once listeners each get a microtask checkpoint',
    steps: [['click', '#go'], ['click', '#go']],
    app: onMount(({ log }) => {
      byId('go').onclick = withMicrotask(log, 'property');
      byId('go').addEventListener('click', { handleEvent: withMicrotask(log, 'object') });
      document.body.addEventListener('click', withMicrotask(log, 'once'), { once: true });
      document.onclick = withMicrotask(log, 'document');
      window.onclick = withMicrotask(log, 'window');
    }),
  },

  'microtask-stops-the-event': {
    title: 'A microtask between two listeners can still stop the event and prevent its default',
    steps: [['click', '#box']],
    app: onMount(({ log }) => {
      byId('box').addEventListener('click', async (event) => { await null; event.preventDefault(); event.stopPropagation(); });
      document.addEventListener('click', () => log('document'));
      byId('box').addEventListener('change', () => log('change'));
      byId('box').addEventListener('click', (event) => log('prevented', event.defaultPrevented));
    }, <input id="box" type="checkbox" />),
  },

  'frame-first-after-input': {
    title: 'After a click the frame comes before timers and messages that are ready',
    steps: [['click', '#go']],
    app: onMount(({ log }) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = withMicrotask(log, 'message');
      byId('go').onclick = () => {
        port2.postMessage(0);
        setTimeout(withMicrotask(log, 'timer'));
        requestAnimationFrame(withMicrotask(log, 'first frame callback'));
        requestAnimationFrame(withMicrotask(log, 'second frame callback'));
        requestIdleCallback(withMicrotask(log, 'idle'));
      };
    }),
  },

  'frame-and-passive-effect': {
    title: 'On a legacy root the frame that a click asks for comes before the click’s passive effects',
    since: 16,
    steps: [['click', '#go']],
    app({ log }) {
      function Counter() {
        const [n, setN] = React.useState(0);
        React.useEffect(() => log('effect', n), [n]);
        return <button id="go" onClick={() => { setN(1); requestAnimationFrame(() => log('frame')); }}>{n}</button>;
      }
      return <Counter />;
    },
  },

  'tasks-in-order': {
    title: 'Messages, zero timers and a toggle event run in the order in which they were queued',
    steps: [['resolve', 'start']],
    app: onMount(({ log, request }) => {
      const { port1, port2 } = new MessageChannel();
      port1.addEventListener('message', ({ data }) => log('port', data));
      port1.start();
      window.onmessage = ({ data }) => log('window', data);
      request('start').then(() => {
        port2.postMessage(1);
        setTimeout(() => log('timer 10'), 10);
        setTimeout(() => { log('timer 0'); port2.postMessage(3); });
        window.postMessage(2, '*');
      });
    }),
  },

  'mutation-observer': {
    title: 'A MutationObserver hears each commit that a microtask checkpoint follows',
    since: 16,
    steps: [['click', '#go'], ['resolve', 'reply']],
    app({ log, request }) {
      function Observed() {
        const [n, setN] = React.useState(0);
        React.useLayoutEffect(() => {
          new MutationObserver((records) => log('observer', records.length, byId('go').textContent)).observe(byId('go'), { attributes: true });
          window.addEventListener('click', () => log('window'));
        }, []);
        React.useEffect(() => log('effect', n), [n]);
        const run = async () => { setN(1); await request('reply'); setN(2); setN(3); log('set'); };
        return <button id="go" title={n} onClick={run}>{n}</button>;
      }
      return <Observed />;
    },
  },

  'layout-observers': {
    title: 'A ResizeObserver first reports within the next frame, an IntersectionObserver after it',
    steps: [['click', '#go']],
    app: onMount(({ log }) => {
      byId('go').onclick = () => {
        new IntersectionObserver((entries) => log('intersecting', entries.map((entry) => entry.isIntersecting))).observe(byId('go'));
        new ResizeObserver(withMicrotask(log, 'resize')).observe(byId('go'));
        requestAnimationFrame(() => log('frame'));
      };
    }),
  },

  'error-then-microtask': {
    title: 'A listener’s throw is reported before its microtasks, and the next listener still runs',
    steps: [['click', '#go']],
    app: onMount(({ log }) => {
      window.addEventListener('error', (event) => log('error', event.message));
      byId('go').addEventListener('click', () => { queueMicrotask(() => log('microtask')); throw new Error('boom'); });
      byId('go').addEventListener('click', () => log('next'));
    }),
  },

  'rejection-handled-in-time': {
    title: 'A rejection is unhandled only if it has no handler when the task is over',
    steps: [['click', '#go']],
    app: onMount(({ log }) => {
      let early;
      window.addEventListener('unhandledrejection', (event) => log('unhandled', event.reason.message));
      byId('go').addEventListener('click', () => { early = Promise.reject(new Error('caught')); Promise.reject(new Error('lost')); });
      document.addEventListener('click', () => early.catch(() => log('handled')));
    }),
  },

  'error-boundary': {
    title: 'A render that throws is tried again before the boundary takes over',
    since: 16,
    steps: [['click', '#go']],
    app({ log, rendered }) {
      class Boundary extends React.Component {
        state = {};
        static getDerivedStateFromError = (error) => ({ error });
        componentDidCatch(error) {
          log('caught', error.message);
        }
        render() {
          rendered('Boundary');
          return this.state.error ? 'failed' : this.props.children;
        }
      }
      function Fuse() {
        const [blown, blow] = React.useState(false);
        rendered('Fuse');
        if (blown) throw new Error('blown');
        return <button id="go" onClick={() => blow(true)}>go</button>;
      }
      return <Boundary><Fuse /></Boundary>;
    },
  },

  'document-listener-order': {
    title: 'A document listener added before the first render runs before React’s up to 16',
    steps: [['click', '#go']],
    app({ log }) {
      document.addEventListener('click', () => log('document'));
      return <button id="go" onClick={() => log('react')}>go</button>;
    },
  },
};
