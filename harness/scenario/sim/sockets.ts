import { type Accept, Connection } from '../../browser/network/connection';
import type { EventFields } from '../../browser/network/event-stream';
import type { NetworkContext } from '../../browser/network/lanes';
import { isSocketHandler } from '../../browser/network/msw';
import { connectMsw, forgetMswClients, servesSocket } from '../../browser/network/msw-socket';
import { type Caller, type Line, LOST } from '../../browser/network/network';
import { checkClose, createPeer, frameOf, type Guard, type Peer, type SocketData } from '../../browser/network/peer';
import { SOCKET_IO } from '../../browser/network/socket-io';
import { AppFailure } from '../../trace/interleave-error';
import { literal } from '../code';
import { type Http, pathOf } from './http';
import type { StepContext } from './step-context';

export interface SocketServer {
  /** Every connection so far, closed ones too, oldest first. */
  readonly peers: readonly Peer[];
  /** What all of them have sent, in the order in which it reached the server. */
  readonly received: readonly SocketData[];
  /** Sends to every open peer. */
  send(data: unknown, fields?: EventFields): void;
  /** Closes every open peer. The server still takes new connections. */
  close(code?: number, reason?: string): void;
}

type Address = string | RegExp;
type OnConnect = (peer: Peer) => unknown;

interface Served {
  address: Address;
  server: SocketServer;
  accept: Accept;
}

/** `ws:` and `http:` count as the same, and a query only if the address has one. */
function matches(address: Address, url: string): boolean {
  if (typeof address !== 'string') return url.search(address) >= 0;
  const wanted = new URL(address, document.baseURI);
  const plain = ({ href }: URL): string => href.replace(/^ws/, 'http').replace(wanted.search ? /#.*/ : /[?#].*/, '');
  return plain(wanted) === plain(new URL(url));
}

/** The servers of `WebSocket` and `EventSource` in one run. */
export class Sockets {
  /** Whether a WebSocket that nothing serves opens and stays silent, in place of failing the run. */
  acceptsUnserved = false;
  /** The servers, newest first. */
  private readonly served: Served[] = [];

  constructor(
    private readonly context: StepContext,
    private readonly wire: NetworkContext,
    private readonly http: Http,
  ) {}

  /** With no `onConnect`, a server that the address already has is returned again. */
  serve(address: Address, onConnect: OnConnect | undefined): SocketServer {
    const earlier = !onConnect && this.served.find((other) => String(other.address) === String(address));
    if (earlier) return earlier.server;
    const [peers, received]: [Peer[], SocketData[]] = [[], []];
    const accept: Accept = (end) => {
      const subject = `sim.socket(${literal(address)}).peers[${peers.length}]`;
      const { peer, line } = createPeer(end, this.guard, (method, args) => this.note(subject, method, args));
      peers.push(peer);
      peer.onMessage((data) => received.push(data));
      this.guard(() => onConnect?.(peer));
      return line;
    };
    const server: SocketServer = {
      peers,
      received,
      send(...args) {
        frameOf(args[0]);
        for (const peer of peers) peer.send(...args);
      },
      close(...args) {
        checkClose(args[0] ?? 1000, args[1] ?? '');
        for (const peer of peers) peer.close(...args);
      },
    };
    this.served.unshift({ address, server, accept });
    // Under Jest, socket.io's build for Node has no WebSocket at all, and fails in silence.
    this.context.run.advisers.push(() =>
      peers.length === 0 && /socket\\?\.io/.test(String(address)) ? [SOCKET_IO.remedy] : [],
    );
    this.http.takeOver('WebSocket', 'EventSource');
    return server;
  }

  connect(caller: Caller): Line | undefined {
    const { kind, url } = caller;
    const accept = this.served.find(({ address }) => matches(address, url))?.accept ?? this.acceptForMsw(caller);
    const path = pathOf(url);
    if (accept) return new Connection(this.wire, caller, [`${kind} ${path}`, path, url, 'socket'], accept);
    if (kind === 'EventSource' && this.http.handlers.length > 0) return undefined;
    if (kind === 'WebSocket' && this.acceptsUnserved) {
      const notice = `Nothing serves the WebSocket to ${path}, so it stayed silent. Serve it with sim.socket or MSW's ws.`;
      this.context.run.notices.add(notice);
      this.serve(url, undefined);
      return this.connect(caller);
    }
    const others = this.served.map(({ address }) => String(address)).join(', ');
    const remedy = `Serve it with sim.socket before the render${others && `, which now serves only ${others}`}.`;
    throw this.refuse(`The app opened ${kind === 'WebSocket' ? 'a' : 'an'} ${kind} to ${url}`, remedy);
  }

  private readonly guard: Guard = (action) => {
    (async () => action())().catch((error) => this.context.run.fail(error));
  };

  private refuse(what: string, remedy: string): Error {
    const error = new AppFailure(`${what}, and a run never reaches a real network. ${remedy}`);
    this.context.run.fail(error);
    return error;
  }

  private acceptForMsw({ kind, url }: Caller): Accept | undefined {
    const handlers = this.http.handlers.filter(isSocketHandler).filter((handler) => servesSocket(handler, url));
    if (kind !== 'WebSocket' || handlers.length === 0) return undefined;
    const { cleanups } = this.context.run;
    if (!cleanups.includes(forgetMswClients)) cleanups.push(forgetMswClients);
    const refuse = () => this.refuse(`MSW's handler called the real server at ${url}`, 'Answer through its client.');
    return (end) => {
      // The handlers outlive the run, and let go of a connection when it closes.
      cleanups.push(() => end.close(LOST, ''));
      return connectMsw(handlers, end, this.guard, refuse, this.http.version);
    };
  }

  /** Logs what the scenario itself sends between its steps, so that the pasted script sends it too. */
  private note(subject: string, method: string, args: unknown[]): void {
    if (this.wire.world.loop.current) return;
    this.context.driver.mover.stepLog?.addCode(`${subject}.${method}(${args.map(literal).join(', ')});`);
  }
}
