import { types } from 'node:util';
import type { NetworkContext } from '../../browser/network/lanes';
import { type Line, NETWORK_KEY, type Network, type Transport } from '../../browser/network/network';
import type { Peer } from '../../browser/network/peer';
import type { ServiceOptions } from '../../browser/network/request';
import { type HttpHandler, isHttpHandler } from '../../browser/network/server';
import { dispatchTrusted } from '../../browser/window/jsdom-internals';
import { InterleaveError } from '../../trace/interleave-error';
import { moment } from './gestures';
import { Http } from './http';
import { areServiceOptions } from './request-steps';
import { type SocketServer, Sockets } from './sockets';
import { need, type StepContext, step } from './step-context';

export interface NetworkSteps {
  /** Answers `fetch` and XHR as `service` does. It takes functions, MSW's handlers and lists of either, then options. */
  http(...handlers: (HttpHandler | readonly HttpHandler[] | ServiceOptions)[]): void;
  /** Serves `WebSocket` and `EventSource` at an address. `onConnect` runs for each connection. */
  socket(url: string | RegExp, onConnect?: (peer: Peer) => unknown): SocketServer;
  /** Until `online`, `navigator.onLine` is false, requests fail and sockets close. */
  offline(): Promise<void>;
  online(): Promise<void>;
}

const SERVERS = Symbol.for('react-interleave.servers');

export interface Servers {
  http: Http;
  sockets: Sockets;
}

export function serversOf(sim: NetworkSteps): Servers {
  return Reflect.get(sim.http, SERVERS);
}

/** Until the run is over, the page's calls and connections go to these servers. */
function openServers(context: StepContext): Servers {
  const { host, world, requests, recorder, restorers } = context.run;
  const network: Network = Reflect.get(host.window, NETWORK_KEY);
  const wire: NetworkContext = { world, requests, remark: (text) => recorder.remark(text) };
  const http = new Http(context.run, wire, network);
  const sockets = new Sockets(context, wire, http);
  const inThisRun = (line: Line, url: string): Line => ({
    close: (code, reason) => line.close(code, reason),
    send(...message) {
      if (network.transport === transport) return line.send(...message);
      const why = `The socket to ${url} was opened in a run that has ended. If a module keeps it, load that with sim.fresh.`;
      network.transport?.refuse(why);
    },
  });
  const transport: Transport = {
    get nowMs() {
      return world.clock.nowMs;
    },
    get task() {
      return world.loop.current;
    },
    version: world.version,
    send: (request, receive) => http.send(request, receive),
    connect(caller) {
      const line = sockets.connect(caller);
      return line && inThisRun(line, caller.url);
    },
    refuse: (why) => context.run.fail(new InterleaveError(why)),
  };
  network.transport = transport;
  restorers.push(() => {
    network.transport = undefined;
  });
  return { http, sockets };
}

function connectivityStep(context: StepContext, name: 'offline' | 'online'): () => Promise<void> {
  const { requests, restorers, host } = context.run;
  const { window } = host;
  function goOffline(): void {
    const own = Object.getOwnPropertyDescriptor(navigator, 'onLine');
    restorers.push(() =>
      own ? Reflect.defineProperty(navigator, 'onLine', own) : Reflect.deleteProperty(navigator, 'onLine'),
    );
    Reflect.defineProperty(navigator, 'onLine', { configurable: true, get: () => !requests.isOffline });
    requests.goOffline();
  }
  function run(): void {
    if (requests.isOffline === (name === 'offline')) return;
    if (name === 'offline') goOffline();
    else requests.isOffline = false;
    dispatchTrusted(window, new window.Event(name));
  }
  return step(context, name, async () => {
    const make = await moment(context, name);
    await make([{ actor: 'user', label: `go ${name}`, clause: `the user went ${name}`, run }]);
  });
}

export function networkSteps(context: StepContext): NetworkSteps {
  const { run } = context;
  const servers = openServers(context);
  function http(...given: Parameters<NetworkSteps['http']>): void {
    const items: unknown[] = given.flat();
    const options = items.length > 1 && areServiceOptions(items.at(-1)) ? (items.pop() as ServiceOptions) : {};
    const expected = "a function of a Request, or MSW's handlers, then options among `ordered` and `transit`";
    need(items.length > 0 && items.every(isHttpHandler), 'http', expected, given);
    run.assertLive();
    servers.http.use(items, options);
  }
  return {
    http: Object.defineProperty(http, SERVERS, { value: servers }),
    socket(url, onConnect) {
      const isUrl = typeof url === 'string' ? URL.canParse(url, document.baseURI) : types.isRegExp(url);
      need(isUrl, 'socket', 'a URL or a RegExp', url);
      need(
        onConnect === undefined || typeof onConnect === 'function',
        'socket',
        'a function of a peer, or none',
        onConnect,
      );
      run.assertLive();
      return servers.sockets.serve(url, onConnect);
    },
    offline: connectivityStep(context, 'offline'),
    online: connectivityStep(context, 'online'),
  };
}
