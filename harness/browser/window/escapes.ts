import { Socket } from 'node:net';
import { InterleaveError } from '../../trace/interleave-error';
import { callers } from '../loop/call-site';
import type { MoveGuard } from '../loop/event-loop';
import { SOCKET_IO } from '../network/socket-io';
import { active } from './active';
import { type StandInCall, standIn } from './stand-in';

/** Node's names for work in progress. Timers and writes are left out, as the runner's console makes those. */
const REAL_WORK: Record<string, string> = {
  FSReqCallback: 'file I/O (node:fs)',
  FSReqPromise: 'file I/O (node:fs)',
  GetAddrInfoReqWrap: 'a DNS look-up',
  ProcessWrap: 'a child process',
};

const MAX_FRAMES = 20;
const REMEDY =
  'Answer fetch and XHR with sim.http, serve a WebSocket with sim.socket, and replace any other client with a sim.service.';

function refuse(what: string): void {
  const isSocketIo = callers(refuse, MAX_FRAMES).some((frame) => SOCKET_IO.files.test(frame.getFileName() ?? ''));
  const remedy = isSocketIo ? SOCKET_IO.remedy : REMEDY;
  active.run?.fail(new InterleaveError(`The app ${what}, and a run never reaches a real network. ${remedy}`));
}

/** Fails the run and leaves the socket connecting for ever. An error thrown from here could surface after the run. */
function refuseConnection({ self, args }: StandInCall): unknown {
  // `net.connect` passes its arguments as one array.
  const [first, second] = args.flat();
  const given = typeof first === 'object' ? first : { port: first, host: typeof second === 'string' && second };
  const { host, port, path } = given as { host?: string; port?: number; path?: string };
  refuse(`opened a connection to ${port ? `${host || 'localhost'}:${port}` : path}`);
  return Object.assign(self as Socket, { connecting: true });
}

/**
 * Fails the run if the app writes to a connection that was opened before it. Pipes, such as the console's, have no
 * address and are let through.
 */
function refuseWrite({ world, self, args, real }: StandInCall): unknown {
  const socket = self as Socket;
  if (!world.loop.current || !socket.remoteAddress) return real();
  refuse(`wrote to a connection to ${socket.remoteAddress}:${socket.remotePort}`);
  return (args.at(-1) as () => void)();
}

/** Makes every way to a real network fail the run that takes it. */
export function closeNetworkInRuns(): void {
  standIn(Socket.prototype, 'connect', refuseConnection);
  standIn(Socket.prototype, '_write', refuseWrite);
  standIn(Socket.prototype, '_writev', refuseWrite);
}

let moveIsExempt = false;

/** Starts real I/O on behalf of the runner, so that `realWorkGuard` does not blame the app for it. */
export function exemptFromGuard<T>(start: () => T): T {
  moveIsExempt = true;
  return start();
}

/**
 * Fails the run if the app starts real I/O. A move is synchronous, so any I/O that is in progress after it, and was not
 * before it, was started by that move.
 */
export function realWorkGuard(fail: (error: unknown) => void): MoveGuard {
  const inProgress = (): string[] => process.getActiveResourcesInfo().filter((name) => name in REAL_WORK);
  const count = (names: string[], name: string): number => names.filter((other) => other === name).length;
  let before: string[] = [];
  return {
    beforeMove() {
      before = inProgress();
      moveIsExempt = false;
    },
    afterMove({ label }) {
      const after = inProgress();
      const started = after.find((name) => count(after, name) > count(before, name));
      if (!started || moveIsExempt) return;
      fail(
        new InterleaveError(
          `The app started ${REAL_WORK[started]} in the move "${label}". It would end at a different moment in each run. ` +
            'Replace it with a sim.service, or do it before the run.',
        ),
      );
    },
  };
}
