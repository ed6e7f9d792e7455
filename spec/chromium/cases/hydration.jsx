// A root that takes over the server's markup.
import React from 'react';

export const cases = {
  'hydrate-keeps-nodes': {
    title: 'Hydration keeps the server’s nodes and makes them work',
    hydrate: '<button id="go" data-server="yes">0</button>',
    since: 16,
    steps: [['click', '#go']],
    app({ log, rendered }) {
      function Counter() {
        rendered('Counter');
        const [count, setCount] = React.useState(0);
        React.useEffect(() => log(count, document.getElementById('go').dataset.server));
        return <button id="go" suppressHydrationWarning onClick={() => setCount(count + 1)}>{count}</button>;
      }
      return <Counter />;
    },
  },

  'hydrate-own-markup': {
    title: 'The server renders once, and runs no componentDidMount',
    hydrate: true,
    steps: [['click', '#go']],
    app({ log, rendered }) {
      class Counter extends React.Component {
        state = { count: 0 };
        componentDidMount() { log('mounted'); }
        render() {
          rendered('Counter');
          return <button id="go" onClick={() => this.setState({ count: 1 })}>{this.state.count}</button>;
        }
      }
      return <Counter />;
    },
  },

  'hydrate-store-and-ids': {
    title: 'A store’s server snapshot comes first, and ids are the server’s',
    hydrate: true,
    since: 18,
    steps: [],
    app({ log }) {
      function Where() {
        const place = React.useSyncExternalStore(() => () => {}, () => 'client', () => 'server');
        const id = React.useId();
        React.useEffect(() => log(place, id, document.getElementById(id) !== null));
        return <p id={id}>{place}</p>;
      }
      return <Where />;
    },
  },

  'hydrate-click-on-waiting-part': {
    title: 'A part whose code is on its way keeps its markup, and loses a click',
    hydrate: '<!--$--><button id="go">0</button><!--/$-->',
    since: 18,
    steps: [['click', '#go'], ['resolve', 'code'], ['click', '#go']],
    app({ request }) {
      function Counter() {
        const [count, setCount] = React.useState(0);
        return <button id="go" onClick={() => setCount(count + 1)}>{count}</button>;
      }
      const Lazy = React.lazy(() => request('code').then(() => ({ default: Counter })));
      return <React.Suspense fallback="loading"><Lazy /></React.Suspense>;
    },
  },
};
