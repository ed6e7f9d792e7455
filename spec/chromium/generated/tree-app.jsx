// An app of `spec/scenario/explore/generated`, whose messages come from the tab and from scrolling.
import React from 'react';
import { Generated } from '../../scenario/explore/generated/app.jsx';

/** A busy machine would mix up timers that are close together. */
const SLOWER = 4;
const slower = (key, value) => (key === 'ms' ? value * SLOWER : value);

export function treeApp(tree, replies, { log, rendered }) {
  const plan = JSON.parse(JSON.stringify(tree), slower);
  const timers = new Map();
  const ask = () => new Promise((resolve) => replies.push(resolve));
  const tell = () => window.dispatchEvent(new Event('message'));
  window.hasTimers = () => timers.size > 0;

  return function App() {
    React.useEffect(() => {
      const life = new AbortController();
      const observer = new IntersectionObserver(([{ isIntersecting }]) => isIntersecting && tell());
      observer.observe(document.getElementById('end'));
      history.pushState(null, '', '/start');
      for (const type of ['popstate', 'visibilitychange']) addEventListener(type, tell, { signal: life.signal });
      return () => {
        observer.disconnect();
        life.abort();
      };
    }, []);
    return (
      <React.Profiler id="app" onRender={() => rendered('commits')}>
        <Generated plan={plan} ask={ask} log={log} timers={timers} />
        <p id="end" className="far" />
      </React.Profiler>
    );
  };
}
