import { extraSince } from '../../search/chooser';
import type { Task } from '../loop/event-loop';
import type { Candidate, MoveContext, MoveKind, Wait } from './kind';

/**
 * A pause ends this long before a timer. An input or a reply takes one millisecond, and one more must be left before
 * the timer.
 */
export const LEAD_MS = 2;

function pause(context: MoveContext, key: string, ms: number): Candidate[] {
  const take = async (): Promise<void> => context.passTime(context.world.clock.nowMs + ms);
  return ms > 0
    ? [
        {
          key,
          thread: 'pause',
          label: `a pause of ${ms} ms`,
          subject: 'pause',
          needs: ['timers'],
          ...extraSince('pauses'),
          take,
        },
      ]
    : [];
}

/**
 * Called before an input or a reply takes its millisecond. If the last one came just before a timer and set another
 * timer, a detour lets the first timer fire a millisecond late, so that this input or reply can come before it too. If
 * the last one set no timer, the same order is reached by making both come earlier.
 */
export function delayNextTimer({ timers, detours }: MoveContext['world']): void {
  const label = timers.crowded;
  if (label && detours.take('timer waits', `${label} fired a moment late`, 'timers', { kind: 'early', subject: label }))
    timers.skipMillisecond();
}

/**
 * The moves in which time passes. The clock goes to the next timer, frame or idle callback. Or it stops just before a
 * timer, so that a reply or an input can come there. Or, if the app reads the clock, it moves on with no timer. Time
 * never passes while a task is ready.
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
        {
          key,
          thread: 'time',
          label,
          subject: label,
          needs: ['timers'],
          ...(atMs > endMs && extraSince('slow timers')),
          take,
        },
        ...(isTimer ? pause(context, `just before ${key}`, atMs - LEAD_MS - clock.nowMs) : []),
      ];
    };
  },

  /**
   * Lets a timer that is due within a millisecond fire before a task that has just been posted, such as React's render.
   */
  detour(context, task) {
    const { clock, timers, loop, frames, detours } = context.world;
    const isReact = task.actor === 'react';
    const timer = isReact || (task.actor === 'timers' && !task.waited) ? timers.next(true) : undefined;
    if (!timer || timer.dueMs > clock.nowMs + 1) return undefined;
    const due = (): Task | undefined => loop.ready.find(({ waited, ofTheTest }) => waited && !ofTheTest);
    const isInTurn = !due() || !isReact || due() === loop.ready.find(({ actor }) => actor === 'timers');
    if (!isInTurn || context.renderIsPaused || !context.matters(task)) return undefined;
    const label = `${timer.label} fired before ${isReact ? "React's task" : task.label}`;
    if (
      !detours.take('timer is early', label, isReact ? ['timers', 'react'] : 'timers', {
        kind: 'early',
        subject: timer.label + task.label,
      })
    )
      return undefined;
    return async () => {
      if (!due()) frames.passTime(1);
      await context.move(due() as Task);
      return isReact ? undefined : 'task waits';
    };
  },
};
