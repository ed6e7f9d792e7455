import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import timers from 'node:timers';
import timerPromises from 'node:timers/promises';
import { asTask } from '../loop/real-work';
import { World } from '../loop/world';
import { calledByRunner } from './caller';
import { exemptFromGuard } from './escapes';
import { type StandInCall, standIn } from './stand-in';

/** The functions of `fs.promises` that give one result and leave no handle open. */
const FILE_CALLS =
  'access appendFile copyFile lstat mkdir mkdtemp readdir readFile realpath rename rm stat unlink writeFile';

/**
 * Applies `virtual` only to calls made during a move. The runner and Node call these functions too, but only between
 * moves.
 */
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
  // When the module loader reads a file for an `import()`, `Host.imported` does the waiting.
  return calledByRunner(fileCall) ? exemptFromGuard(real) : asTask(world.loop, `fs.${name}`, real);
}

/** Puts `node:timers` and `fs.promises` on the run's loop. It is safe to call this more than once. */
export function standInForNode(): void {
  standIn(timers, 'setTimeout', inMoves(setTimer.bind(null, false)));
  standIn(timers, 'setInterval', inMoves(setTimer.bind(null, true)));
  standIn(timers, 'clearTimeout', clearTimer);
  standIn(timers, 'clearInterval', clearTimer);
  standIn(timerPromises, 'setTimeout', inMoves(sleep));
  for (const name of FILE_CALLS.split(' ')) standIn(fs.promises, name, inMoves(fileCall.bind(null, name)));
  syncBuiltinESMExports();
}
