import { at, attempt, exchange, next } from '../exchange.jsx';

const STEPS = [['exchange'], ['offline'], ['exchange'], ['online'], ['exchange']];

export const cases = {
  'offline-events': exchange('the window hears of it, and navigator knows', async (log) => {
    window.onoffline = window.ononline = (event) => log(event.type, navigator.onLine, event.bubbles, event.cancelable, event.isTrusted, event.target === window);
    log(navigator.onLine);
  }, [['exchange'], ['offline'], ['offline'], ['online'], ['online']]),
  'offline-requests': exchange('a new call fails while offline, but not one of a data: URL', async (log) => {
    for (const url of [at('reply'), 'data:,a']) log(await attempt(async () => (await fetch(url)).status));
    const xhr = new XMLHttpRequest();
    xhr.open('GET', at('reply'));
    xhr.onload = xhr.onerror = ({ type }) => log(type, xhr.status);
    xhr.send();
    await next(xhr, 'loadend');
  }, STEPS),
  'offline-sockets': exchange('a new socket or source fails while offline', async (log) => {
    for (const connect of [() => new WebSocket('/socket'), () => new EventSource(at('events', { end: 'none' }))]) {
      const connection = connect();
      connection.onopen = connection.onerror = connection.onclose = ({ type, code }) => log(type, connection.readyState, code);
      await Promise.race([next(connection, 'open'), next(connection, connection.send ? 'close' : 'error')]);
      connection.onclose = null;
      connection.close();
    }
  }, STEPS),
};
