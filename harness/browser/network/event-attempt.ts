import type { BrowserWindow } from '../window/jsdom-internals';
import { type BodySink, LOST, type Reply, type Transport } from './network';

export const TYPE = 'text/event-stream';

/**
 * One attempt of an `EventSource` to connect. It tries again after `end` or `lost`, but not after `refused`. The
 * request's signal aborts the attempt.
 */
export interface ConnectionAttempt extends BodySink {
  request: Request;
  open(): void;
  refused(): void;
}

function isEventStream({ status, headers }: Pick<Reply, 'status' | 'headers'>): boolean {
  return (
    status === 200 && headers.some(([name, value]) => name === 'content-type' && value.toLowerCase().startsWith(TYPE))
  );
}

function overSocket(transport: Transport, attempt: ConnectionAttempt): boolean {
  const line = transport.connect({
    kind: 'EventSource',
    url: attempt.request.url,
    protocols: [],
    lastEventId: attempt.request.headers.get('last-event-id') ?? '',
    open: attempt.open,
    send: (frame) => attempt.chunk(Buffer.from(frame)),
    close: attempt.end,
  });
  attempt.request.signal.addEventListener('abort', () => line?.close(LOST, ''));
  return line !== undefined;
}

function overHttp(transport: Transport, attempt: ConnectionAttempt): void {
  async function read(reply: Reply): Promise<void> {
    if (!isEventStream(reply)) {
      const why = `The app opened an EventSource to ${reply.url}, and the handler of sim.http did not answer with ${TYPE}.`;
      if (reply.status === 200) transport.refuse(`${why} Serve it with sim.socket.`);
      return exchange.soon(attempt.refused);
    }
    exchange.soon(attempt.open);
    if (exchange.stream(reply, attempt)) return;
    const bytes = new Uint8Array(await reply.content.arrayBuffer());
    exchange.soon(() =>
      exchange.withBody(() => {
        attempt.chunk(bytes);
        attempt.end();
      }),
    );
  }
  const exchange = transport.send(attempt.request, (answer) => {
    answer.then(read).catch(() => exchange.soon(attempt.lost));
  });
  attempt.request.signal.addEventListener('abort', () => exchange.abort());
}

/**
 * Connects outside a run. A project's polyfill does not install itself when it finds our `EventSource`, so this has to
 * do its job.
 */
function overFetch(window: BrowserWindow, attempt: ConnectionAttempt): void {
  async function read(): Promise<void> {
    const { url, headers, credentials, signal } = attempt.request;
    const response = await window.fetch(url, { headers: [...headers], credentials, signal });
    if (!isEventStream({ status: response.status, headers: [...response.headers] })) return attempt.refused();
    attempt.open();
    for await (const chunk of response.body as unknown as AsyncIterable<Uint8Array>) attempt.chunk(chunk);
    attempt.end();
  }
  read().catch(attempt.lost);
}

export function connect(window: BrowserWindow, transport: Transport | undefined, attempt: ConnectionAttempt): void {
  if (!transport) overFetch(window, attempt);
  else if (!overSocket(transport, attempt)) overHttp(transport, attempt);
}
