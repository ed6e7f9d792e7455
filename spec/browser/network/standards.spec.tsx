// The rest of these rules are held to Chromium's records, in spec/chromium/cases/network-standards.jsx.
import { ws } from 'msw';
import { simulate } from 'react-interleave';
import { outcomeOf } from './outcome';

const next = (target, type) => new Promise((resolve) => target.addEventListener(type, resolve, { once: true }));

// Chromium 150 drops the parameters, and Chromium 156 keeps them, so this has no record.
test("a fetched blob's type has no parameters", () =>
  simulate(async (sim) => {
    sim.http(() => new Response('a,b', { headers: { 'content-type': 'text/csv; charset=UTF-8' } }));

    expect(
      (
        await outcomeOf(
          sim,
          fetch('/a').then((response) => response.blob()),
        )
      ).type,
    ).toBe('text/csv');
  }));

// Node's server refuses such a method, so this has no record either.
test('"patch" reaches the server as it was spelt', () =>
  simulate(async (sim) => {
    sim.http(({ method }) => method);
    const xhr = new XMLHttpRequest();
    xhr.open('patch', '/a');
    xhr.send();
    await sim.settle();

    expect(xhr.responseText).toBe('patch');
  }));

test('a plain body with a Content-Encoding is delivered as it is', () =>
  simulate(async (sim) => {
    sim.http(() => new Response('plain', { headers: { 'content-encoding': 'gzip' } }));

    expect(
      await outcomeOf(
        sim,
        fetch('/a').then((response) => response.text()),
      ),
    ).toBe('plain');
  }));

describe("a handler of MSW's ws sees what it sees under setupServer", () => {
  const link = ws.link('wss://chat.test');
  async function connect(sim, listener, onOpen, protocol?) {
    sim.http([link.addEventListener('connection', listener)]);
    const socket = new WebSocket('wss://chat.test', protocol);
    socket.onopen = () => onOpen(socket);
    await sim.settle();
  }

  test.each([
    ['ArrayBuffer', () => new ArrayBuffer(4)],
    ['Blob', () => new Blob(['a'])],
    ['Int16Array', () => new Int16Array(2)],
  ])('the %s that the page sent', (kind, make) =>
    simulate(async (sim) => {
      const listener = ({ client }) =>
        client.addEventListener('message', ({ data }) => sim.log(data[Symbol.toStringTag]));
      await connect(sim, listener, (socket) => socket.send(make()));

      expect(sim.logs).toEqual([kind]);
    }),
  );

  test.each([['chat'], [['a', 'b']], [undefined]])('the protocols %j as the page gave them', (given) =>
    simulate(async (sim) => {
      const seen = [];
      await connect(sim, ({ info }) => seen.push(info.protocols), Object, given);

      expect(seen).toEqual([given]);
    }),
  );

  test("the page's own socket", () =>
    simulate(async (sim) => {
      const sockets = [];
      await connect(
        sim,
        ({ client }) => sockets.push(client.socket),
        (socket) => sockets.push(socket),
      );

      expect(sockets[0]).toBe(sockets[1]);
    }));

  test('a clean close, whose default code is 1000', () =>
    simulate(async (sim) => {
      const listener = ({ client }) =>
        client.addEventListener('close', ({ wasClean, code }) => sim.log(wasClean, code));
      await connect(sim, listener, (socket) => socket.close());

      expect(sim.logs).toEqual(['true 1000']);
    }));
});

test('a ws handler of MSW 2.7 is served', () =>
  simulate(async (sim) => {
    const old = require('msw27');
    sim.http([old.ws.link('wss://chat.test').addEventListener('connection', ({ client }) => client.send('hi'))]);

    expect((await outcomeOf(sim, next(new WebSocket('wss://chat.test'), 'message'))).data).toBe('hi');
  }));
