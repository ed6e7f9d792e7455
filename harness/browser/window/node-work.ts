import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import timers from 'node:timers';
import timerPromises from 'node:timers/promises';
import { asTask } from '../loop/real-work';
import { World } from '../loop/world';
import { calledByRunner } from './caller';
import { excused } from './escapes';
import { type StandInCall, standIn } from './stand-in';

/** Those that end with one result, and leave nothing open. */
const FILE_CALLS =
  'access appendFile copyFile lstat mkdir mkdtemp readdir readFile realpath rename rm stat unlink writeFile';

/** The test runner and Node itself use these functions too, but only between moves. */
function inMoves(virtual: (call: StandInCall) => unknown): (call: StandInCall) => unknown {
  return (call) => (call.world.loop.current ? virtual(call) : call.real());
}

/** What Node's timer functions return. */
class Timeout {
  private id = 0;

  constructor(
    private readonly world: World,
    private readonly set: () => number,
  ) {
    this.refresh();
  }

  refresh(): this {
    this.close();
    this.id = this.set();
    return this;
  }

  close(): void {
    this.world.timers.clear(this.id);
  }

  ref = (): this => this;
  unref = (): this => this;
  hasRef = (): boolean => true;

  [Symbol.toPrimitive](): number {
    return this.id;
  }
}

function setTimer(repeats: boolean, { world, args: [handler, delay, ...rest], real }: StandInCall): unknown {
  if (typeof handler !== 'function') return real();
  return new Timeout(world, () => world.timers.set(handler.name, () => handler(...rest), delay, repeats));
}

function clearTimer({ world, args: [timer], real }: StandInCall): unknown {
  const id = timer instanceof Timeout ? Number(timer) : timer;
  return World.isVirtualId(id) ? world.timers.clear(id) : real();
}

function sleep({ world, args, real }: StandInCall): unknown {
  const [delay, value, options] = args as [number, unknown, { signal?: AbortSignal }?];
  if (options?.signal?.aborted) return real();
  return new Promise((resolve) => {
    const id = world.timers.set('', () => resolve(value), delay, false);
    options?.signal?.addEventListener('abort', () => {
      world.timers.clear(id);
      // Node rejects at once, with its own kind of error.
      resolve(real());
    });
  });
}

function fileCall(name: string, { world, real }: StandInCall): unknown {
  // The loader's reads for an `import()` are the host's to wait for.
  return calledByRunner(fileCall) ? excused(real) : asTask(world.loop, `fs.${name}`, real);
}

/** Brings Node's own timers and promises of files into the loop. Safe to repeat. */
export function standInForNode(): void {
  standIn(timers, 'setTimeout', inMoves(setTimer.bind(null, false)));
  standIn(timers, 'setInterval', inMoves(setTimer.bind(null, true)));
  standIn(timers, 'clearTimeout', clearTimer);
  standIn(timers, 'clearInterval', clearTimer);
  standIn(timerPromises, 'setTimeout', inMoves(sleep));
  for (const name of FILE_CALLS.split(' ')) standIn(fs.promises, name, inMoves(fileCall.bind(null, name)));
  syncBuiltinESMExports();
}
