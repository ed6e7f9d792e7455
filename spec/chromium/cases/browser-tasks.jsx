// Where the browser's other sources of tasks come among timers, messages and microtasks.
import React from 'react';

// Calls `start` from a timer, well after the click and its frame.
const later = (start) => ({
  since: 19,
  steps: [['click', '#go'], ['wait', 400]],
  app: ({ log }) => <button id="go" onClick={() => setTimeout(() => start(log), 250)}>go</button>,
});

export const cases = {
  'post-task': {
    title: 'scheduler.postTask runs by priority, among timers and messages',
    ...later((log) => {
      const stopped = new AbortController();
      scheduler.postTask(() => log('background'), { priority: 'background' });
      setTimeout(() => log('timer'));
      scheduler.postTask(() => log('late'), { delay: 30 });
      scheduler.postTask(() => log('never'), { signal: stopped.signal }).catch((error) => log(error.name));
      scheduler.postTask(() => 'visible').then(log);
      scheduler.postTask(() => log('blocking'), { priority: 'user-blocking' });
      scheduler.yield().then(() => log('continued'));
      stopped.abort();
    }),
  },

  'broadcast': {
    title: 'A broadcast reaches the other open channels of its name, as a copy',
    ...later((log) => {
      const [own, other, closed, stranger] = ['a', 'a', 'a', 'b'].map((name) => new BroadcastChannel(name));
      for (const [name, channel] of Object.entries({ own, other, closed, stranger })) channel.onmessage = ({ data }) => log(name, data);
      const message = { count: 1 };
      own.postMessage(message);
      message.count++;
      closed.close();
      queueMicrotask(() => log('microtask'));
    }),
  },

  'blob-and-reader': {
    title: 'The events of a FileReader, and the text of a Blob',
    ...later(async (log) => {
      const blob = new Blob(['é']);
      log(await blob.text(), (await blob.arrayBuffer()).byteLength);
      const reader = new FileReader();
      for (const type of ['loadstart', 'progress', 'load', 'loadend']) {
        reader.addEventListener(type, () => {
          log(type);
          queueMicrotask(() => log('microtask'));
        });
      }
      reader.readAsText(blob);
    }),
  },

  'abort-timeout': {
    title: 'AbortSignal.timeout fires among timers',
    ...later((log) => {
      setTimeout(() => log('before'), 5);
      const signal = AbortSignal.timeout(20);
      signal.onabort = () => log(signal.reason.name);
      setTimeout(() => log('after'), 40);
    }),
  },

  'hash-and-back': {
    title: 'popstate and hashchange, for a new hash and for going back',
    ...later((log) => {
      for (const type of ['popstate', 'hashchange']) addEventListener(type, () => log(type, location.hash));
      location.hash = 'next';
      log('set', location.hash);
      setTimeout(() => {
        history.back();
        log('went', location.hash);
      }, 20);
    }),
  },

  'window-message': {
    title: 'A message to the window comes from the window',
    ...later((log) => {
      addEventListener('message', (event) => log(event.data, event.source === window, event.origin === location.origin, event.isTrusted));
      postMessage('hello', '*');
      queueMicrotask(() => log('microtask'));
    }),
  },

  'hash-link': {
    title: 'A link to a hash navigates within its click',
    since: 19,
    steps: [['click', '#go']],
    app({ log }) {
      for (const type of ['popstate', 'hashchange']) addEventListener(type, () => log(type, location.hash));
      return <div><a id="link" href="#next" /><button id="go" onClick={() => { document.getElementById('link').click(); log('clicked', location.hash); }}>go</button></div>;
    },
  },

  'errors-in-callbacks': {
    title: 'Errors in a frame, an observer and a microtask leave the others running',
    ...later((log) => {
      requestAnimationFrame(() => { throw new Error('frame'); });
      requestAnimationFrame(() => log('second frame callback'));
      const observer = new MutationObserver(() => { throw new Error('observer'); });
      observer.observe(document.body, { attributes: true });
      document.body.title = 'x';
      queueMicrotask(() => { throw new Error('microtask'); });
      queueMicrotask(() => log('next microtask'));
      addEventListener('error', (e) => log(e.error.message));
    }),
  },
};
