import { InterleaveError } from '../../trace/interleave-error';
import { preview } from '../../trace/preview';
import { binaryOf } from './bodies';
import type { ServerEnd } from './connection';
import { type EventFields, formatEvent } from './event-stream';
import type { Frame, Line } from './network';

/** What the page sent: text, or bytes. */
export type SocketData = string | Uint8Array;

/** The server's end of one `WebSocket` or `EventSource`. */
export interface Peer {
  readonly url: string;
  /** The subprotocols that the page offered. The server agrees to the first. */
  readonly protocols: readonly string[];
  /** The id of the last event that a reconnecting `EventSource` has received. */
  readonly lastEventId: string;
  readonly open: boolean;
  /** Text and bytes go as they are, and any other value as JSON. `fields` are for an `EventSource`. */
  send(data: unknown, fields?: EventFields): void;
  /** The default code is 1000. With 1006 the connection is lost. An `EventSource` connects again in either case. */
  close(code?: number, reason?: string): void;
  onMessage(listener: (data: SocketData) => unknown): void;
  onClose(listener: (code: number, reason: string) => unknown): void;
}

/** Calls the scenario's server code. If that throws or rejects, the run fails. */
export type Guard = (action: () => unknown) => void;

export function frameOf(data: unknown): Frame {
  const frame = typeof data === 'string' ? data : (binaryOf(data) ?? JSON.stringify(data));
  if (frame !== undefined) return frame;
  throw new InterleaveError(`A socket's send needs text, bytes or a value for JSON, but got ${preview(data)}.`);
}

export function checkClose(code: number, reason: string): void {
  const isCode = Number.isInteger(code) && ((code >= 1000 && code <= 1015) || (code >= 3000 && code <= 4999));
  if (isCode && typeof reason === 'string') return;
  throw new InterleaveError(
    `A socket's close needs a code from 1000 to 1015 or 3000 to 4999, then a text, but got ${preview([code, reason])}.`,
  );
}

/**
 * Creates the peer, and the object through which it receives the page's messages. `called` is told of each `send` and
 * `close` while the connection is open.
 */
export function createPeer(
  end: ServerEnd,
  guard: Guard,
  called: (method: string, args: unknown[]) => void,
): { peer: Peer; line: Line } {
  const { kind, url, protocols, lastEventId = '' } = end.caller;
  const onMessage: Parameters<Peer['onMessage']>[0][] = [];
  const onClose: Parameters<Peer['onClose']>[0][] = [];
  function listen<T>(list: T[], listener: T): void {
    if (typeof listener === 'function') list.push(listener);
    else throw new InterleaveError(`A peer's listener must be a function, but got ${preview(listener)}.`);
  }
  const peer: Peer = {
    ...{ url, protocols, lastEventId },
    get open() {
      return end.isOpen();
    },
    send(...args) {
      const frame = frameOf(args[0]);
      if (end.isOpen()) called('send', args);
      end.send(kind === 'WebSocket' ? frame : formatEvent(Buffer.from(frame).toString(), args[1]));
    },
    close(...args) {
      const [code = 1000, reason = ''] = args;
      checkClose(code, reason);
      if (end.isOpen()) called('close', args);
      end.close(code, reason);
    },
    onMessage: (listener) => listen(onMessage, listener),
    onClose: (listener) => listen(onClose, listener),
  };
  const line: Line = {
    send(frame) {
      const data = typeof frame === 'string' ? frame : new Uint8Array(frame);
      for (const listener of [...onMessage]) guard(() => listener(data));
    },
    close(code, reason) {
      for (const listener of [...onClose]) guard(() => listener(code, reason));
    },
  };
  return { peer, line };
}
