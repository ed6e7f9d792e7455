import type { PendingRequest } from '../../browser/network/request';
import { AppFailure, InterleaveError } from '../../trace/interleave-error';
import type { Move } from '../../trace/types';
import { literal } from '../code';
import type { RunningActor } from '../driver/actors';
import type { Hold } from '../driver/mover';
import { PATIENCE_MS } from '../driver/slowness';
import { divergence } from './converge';
import { isThenable, need, type StepContext, step } from './step-context';

/** A request's id, such as `search#2`; a name, which stands for all requests of that name; or an entry of `sim.calls`. */
export type RequestName = string | { id: string };

export interface SettleOptions {
  /** These requests stay unanswered, also if they are made during the step. */
  except?: RequestName | readonly RequestName[];
  /** The most virtual time that may pass. Default: a minute. */
  maxMs?: number;
}

export interface TimeSteps {
  advance(ms: number): Promise<void>;
  /** Advances to the next animation frame. */
  frame(): Promise<void>;
  /** Runs until only repeating timers and unanswered `request`s are left, or for a minute of virtual time. */
  settle(options?: SettleOptions): Promise<void>;
  /** Runs until `predicate` returns something truthy, and resolves to that. A throw counts as false. */
  until<T>(predicate: () => T): Promise<NonNullable<T>>;
  /** Settles, then requires the same page, or the same value of `read`, as in the first schedule of `explore`, or as `expected`. */
  converge(read?: () => unknown, expected?: unknown): Promise<void>;
  /** Starts a second script. Its steps come between the scenario's inputs, and while the scenario waits. */
  actor(name: string, script: () => unknown): void;
  /** Runs `script`, during which React's tasks wait for `next`. With `hold: 'all'`, so does every other task. */
  manual<T>(script: () => Promise<T>, options?: { hold?: Hold }): Promise<T>;
  /** Makes the move that has been ready longest, and resolves to it, or to `undefined` if none is ready. */
  next(): Promise<Move | undefined>;
}

function whyNever({ run }: StepContext, startMs: number): string {
  const { clock, timers, loop } = run.world;
  const unanswered = run.requests.pending.map(({ id }) => id).join(', ');
  const reasons = [
    clock.nowMs >= startMs + PATIENCE_MS
      ? `it is still false after ${PATIENCE_MS} ms of virtual time, which is the bound`
      : 'it is false, and nothing is left to run',
    timers.labels.length > 0 && `Timers that are set: ${[...new Set(timers.labels)].join(', ')}`,
    unanswered && `Waiting for sim.resolve or sim.reject: ${unanswered}`,
    loop.ready.length > 0 && "React's tasks wait for sim.next() inside sim.manual",
  ];
  return reasons.filter(Boolean).join('. ');
}

function wholeMs(ms: number): number {
  need(Number.isFinite(ms) && ms >= 0, 'advance', 'a number of milliseconds, 0 or more', ms);
  return Math.ceil(ms);
}

/** Any other argument is ignored, since `sim.render(…).then(sim.settle)` passes one. */
function readSettleOptions(options: SettleOptions): { names: string[]; maxMs?: number } {
  const { except = [], maxMs } = Object(options) as SettleOptions;
  const names = [except].flat().map((name) => (typeof name === 'string' ? name : name?.id));
  need(
    names.every((name) => typeof name === 'string'),
    'settle',
    'the names or ids of requests for except',
    except,
  );
  need(maxMs === undefined || (Number.isFinite(maxMs) && maxMs >= 0), 'settle', 'a maxMs of 0 or more', maxMs);
  return { names, maxMs: maxMs && Math.ceil(maxMs) };
}

function notForActors(name: string): (actor: RunningActor) => never {
  return (actor) => {
    throw new InterleaveError(
      `The actor ${actor.name} cannot call sim.${name}. It can wait with sim.advance or sim.until.`,
    );
  };
}

export function timeSteps(context: StepContext): TimeSteps {
  const { run, driver, script } = context;
  const { mover, actors, waiting } = driver;
  const { clock, frames } = run.world;
  let convergences = 0;

  async function settle(options: SettleOptions = {}): Promise<void> {
    const { names, maxMs } = readSettleOptions(options);
    const isNamed = (request: PendingRequest): boolean =>
      names.some(
        (name) =>
          name === request.spec.name || request.spec.aliases?.includes(name) || run.requests.find(name) === request,
      );
    const except = names.length > 0 ? isNamed : undefined;
    if (await waiting.settle({ except, maxMs }))
      mover.stepLog?.add({ kind: 'settle', ...(except && { args: [literal({ except: names })] }) });
  }

  async function until<T>(
    predicate: () => T,
    wait: (holds: () => boolean) => Promise<unknown>,
  ): Promise<NonNullable<T>> {
    need(typeof predicate === 'function', 'until', 'a function', predicate);
    const startMs = clock.nowMs;
    let value: T | undefined;
    let thrown: unknown;
    await wait(() => {
      try {
        [value, thrown] = [predicate(), undefined];
      } catch (error) {
        [value, thrown] = [undefined, error];
      }
      need(!isThenable(value), 'until', 'a predicate that is not async', value);
      return Boolean(value);
    });
    if (value) return value;
    mover.stepLog?.add({ kind: 'until', args: [String(predicate)] });
    const last = thrown ? `It last threw: ${(thrown as Error).message ?? thrown}` : `It last returned ${value}.`;
    throw new AppFailure(`The predicate of sim.until can never hold: ${whyNever(context, startMs)}.\n${last}`);
  }

  function manual<T>(body: () => Promise<T>, { hold = 'react' }: { hold?: Hold } = {}): Promise<T> {
    const held = async (): Promise<T> => {
      need(typeof body === 'function', 'manual', 'an async function', body);
      need(hold === 'react' || hold === 'all', 'manual', "a hold of 'react' or 'all'", hold);
      if (actors.calling) notForActors('manual')(actors.calling);
      mover.holds.push(hold);
      try {
        return await body();
      } finally {
        mover.holds.pop();
      }
    };
    return script.block('manual', manual, held, () => mover.drain());
  }

  /** The reader may be async, and even make steps, so it is called outside the step that settles. */
  function converge(read?: () => unknown, ...expected: [unknown?]): Promise<void> {
    const settled = async (): Promise<void> => {
      need(read === undefined || typeof read === 'function', 'converge', 'a function, or nothing', read);
      await settle();
    };
    const compare = async (): Promise<void> => {
      await script.perform('converge', converge, settled, notForActors('converge'));
      const difference = await divergence(driver, convergences++, read, expected);
      if (difference) throw new AppFailure(difference);
    };
    return script.block('converge', converge, compare);
  }

  async function next(): Promise<Move | undefined> {
    if (mover.holds.length === 0) {
      throw new InterleaveError(
        'sim.next() works only inside sim.manual(…). Elsewhere every step runs all that is ready.',
      );
    }
    mover.note('next');
    const [task] = run.world.loop.ready;
    if (task) await mover.move(task);
    return task && { atMs: clock.nowMs, actor: task.actor, label: task.label };
  }

  return {
    advance: step(
      context,
      'advance',
      (ms) => waiting.advance(wholeMs(ms)),
      (actor, ms) => actors.sleep(actor, wholeMs(ms)),
    ),
    frame: step(
      context,
      'frame',
      () => waiting.advance(frames.msToNext),
      (actor) => actors.sleep(actor, frames.msToNext),
    ),
    settle: step(context, 'settle', settle, notForActors('settle')),
    until: step(
      context,
      'until',
      (predicate) => until(predicate, (holds) => waiting.until(holds)),
      (_, predicate) => until(predicate, (holds) => actors.waitFor(holds)),
    ) as TimeSteps['until'],
    converge,
    actor(name, body) {
      need(typeof name === 'string' && typeof body === 'function', 'actor', 'a name and an async function', [
        name,
        body,
      ]);
      need(!actors.names.has(name), 'actor', 'a name that no other actor has', name);
      run.assertLive();
      actors.start(name, body);
    },
    manual,
    next: step(context, 'next', next, notForActors('next')),
  };
}
