import React from 'react';
import { http, socket } from './routes.cjs';

const andSettle = (step) => (sim) => step(sim).then(() => sim.settle());

/** A case in which `script(log)` talks to the server of routes.cjs. The step `exchange` calls it, and lasts until it ends. */
export const exchange = (title, script, steps = [['exchange']]) => ({
  title,
  app({ log }) {
    window.exchange = () =>
      script((...values) =>
        log(...values.map((v) => (typeof v === 'string' ? v.replaceAll(location.host, 'HOST') : v))),
      );
    return React.createElement('p');
  },
  setUp(sim) {
    sim.http(http);
    sim.socket(/^ws:/, socket);
    return {
      exchange: andSettle(() => sim.run('exchange', () => void window.exchange())),
      offline: andSettle(() => sim.offline()),
    };
  },
  steps,
});

/** An address of the server. A list gives its parameter once for each item, and `headers` is a list of pairs. */
export function at(path, { headers, ...rest } = {}) {
  const pairs = Object.entries({ ...rest, ...(headers && { headers: JSON.stringify(headers) }) });
  return `/${path}?${new URLSearchParams(pairs.flatMap(([name, value]) => [value].flat().map((item) => [name, item])))}`;
}

export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
export const next = (target, type) => new Promise((resolve) => target.addEventListener(type, resolve, { once: true }));

/** What `action` gives, or the kind of its error. */
export async function attempt(action) {
  try {
    return await action();
  } catch (error) {
    const kinds = [TypeError, SyntaxError, RangeError, DOMException];
    return `${error.name ?? error} of ${kinds.find((kind) => error instanceof kind)?.name}`;
  }
}
