import { extraSince } from '../../search/chooser';
import type { Task } from '../loop/event-loop';
import type { Candidate, MoveContext, MoveKind, Wait } from './kind';

/** An input or a reply takes a millisecond, and must still leave one before the timer. */
const LEAD_MS = 2;

function pause(context: MoveContext, key: string, ms: number): Candidate[] {
  const take = async (): Promise<void> => context.passTime(context.world.clock.nowMs + ms);
  return ms > 0
    ? [{ key, thread: 'pause', label: `a pause of ${ms} ms`, needs: ['timers'], ...extraSince('pauses'), take }]
    : [];
}

/**
 * Before the millisecond of an input or a reply. One that landed just before a timer may have set another, and then it
 * matters that the next can land there too. Had it set none, both could as well have come early.
 */
export function makeRoom({ timers, detours }: MoveContext['world']): void {
  const label = timers.crowded;
  if (label && detours.take('timer waits', `${label} fired a moment late`, 'timers', { kind: 'early' }))
    timers.skipMillisecond();
}

/**
 * Time passes to the next timer, frame or idle callback; or stops just short of a timer, for a reply or an input to
 * land there; or, if the app reads the clock, passes with no timer. It never does while a task is ready.
 */
export const alarm: MoveKind = {
  open(context) {
    const { clock, timers, busyWait } = context.world;
    const taken = new Map<string, number>();
    const pauses = new Map<string, number>();

    function pauseForClock({ pauseMs = 0, pauseBefore = '' }: Wait, roomMs: number): Candidate[] {
      const number = (pauses.get(pauseBefore) ?? 0) + 1;
      const offered = busyWait.appHasRead
        ? pause(context, `pause ${number} before ${pauseBefore}`, Math.min(pauseMs, roomMs))
        : [];
      return offered.map((it) => ({ ...it, take: () => it.take().then(() => void pauses.set(pauseBefore, number)) }));
    }

    return (wait) => {
      const { time, endMs, slowEndMs = endMs, pauseMs, stopsTestsClock } = wait;
      if (!time || context.nextReady) return [];
      const next = clock.next(stopsTestsClock);
      const roomMs = Math.min(next?.atMs ?? Number.POSITIVE_INFINITY, endMs) - LEAD_MS - clock.nowMs;
      if (!next || next.atMs > slowEndMs) return pauseForClock(wait, roomMs);
      const { label, atMs } = next;
      const number = (taken.get(label) ?? 0) + 1;
      const key = `${label} ${number}`;
      const take = async (): Promise<void> => {
        taken.set(label, number);
        context.passTime(atMs);
        const task = context.nextReady;
        if (task) await context.move(task);
      };
      const isTimer = pauseMs && !next.ofTheTest && timers.next(true)?.dueMs === atMs;
      return [
        { key, thread: 'time', label, needs: ['timers'], ...(atMs > endMs && extraSince('slow timers')), take },
        ...(isTimer ? pause(context, `just before ${key}`, atMs - LEAD_MS - clock.nowMs) : []),
      ];
    };
  },

  /** A timer that is a millisecond away may fall due before a task that was posted just now, and one that is due may pass it. */
  detour(context, task) {
    const { clock, timers, loop, frames, detours } = context.world;
    const isReact = task.actor === 'react';
    const timer = isReact || (task.actor === 'timers' && !task.waited) ? timers.next(true) : undefined;
    if (!timer || timer.dueMs > clock.nowMs + 1) return undefined;
    const due = (): Task | undefined => loop.ready.find(({ waited, ofTheTest }) => waited && !ofTheTest);
    const isInTurn = !due() || !isReact || due() === loop.ready.find(({ actor }) => actor === 'timers');
    if (!isInTurn || context.renderIsPaused || !context.matters(task)) return undefined;
    const label = `${timer.label} fired before ${isReact ? "React's task" : task.label}`;
    if (!detours.take('timer is early', label, isReact ? ['timers', 'react'] : 'timers', { kind: 'early' }))
      return undefined;
    return async () => {
      if (!due()) frames.passTime(1);
      await context.move(due() as Task);
      return isReact ? undefined : 'task waits';
    };
  },
};
