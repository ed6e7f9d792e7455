import type { Candidate, MoveKind, Scene, Wait } from './kind';

/** An input or a reply takes a millisecond, and must still leave one before the timer. */
const LEAD_MS = 2;

function pause(scene: Scene, key: string, ms: number): Candidate[] {
  const take = async (): Promise<void> => scene.passTime(scene.world.clock.nowMs + ms);
  return ms > 0 ? [{ key, thread: 'pause', label: `a pause of ${ms} ms`, needs: ['timers'], newer: true, take }] : [];
}

/**
 * Time passes to the next timer, frame or idle callback; or stops just short of a timer, for a reply or an input to
 * land there; or, if the app reads the clock, passes with no timer. It never does while a task is ready.
 */
export const alarm: MoveKind = {
  open(scene) {
    const { clock, timers, busyWait } = scene.world;
    const taken = new Map<string, number>();
    let pauses = 0;

    function pauseForClock({ pauseMs = 0 }: Wait, roomMs: number): Candidate[] {
      const offered = busyWait.appHasRead ? pause(scene, `pause ${pauses + 1}`, Math.min(pauseMs, roomMs)) : [];
      return offered.map((it) => ({ ...it, take: () => it.take().then(() => void pauses++) }));
    }

    return (wait) => {
      const { time, endMs, slowEndMs = endMs, pauseMs, stopsTestsClock } = wait;
      if (!time || scene.nextReady) return [];
      const next = clock.next(stopsTestsClock);
      const roomMs = Math.min(next?.atMs ?? Number.POSITIVE_INFINITY, endMs) - LEAD_MS - clock.nowMs;
      if (!next || next.atMs > slowEndMs) return pauseForClock(wait, roomMs);
      const { label, atMs } = next;
      const number = (taken.get(label) ?? 0) + 1;
      const key = `${label} ${number}`;
      const take = async (): Promise<void> => {
        taken.set(label, number);
        scene.passTime(atMs);
        const task = scene.nextReady;
        if (task) await scene.move(task);
      };
      const isTimer = pauseMs && !next.ofTheTest && timers.next?.dueMs === atMs;
      return [
        { key, thread: 'time', label, needs: ['timers'], newer: atMs > endMs, take },
        ...(isTimer ? pause(scene, `just before ${key}`, atMs - LEAD_MS - clock.nowMs) : []),
      ];
    };
  },

  /** A timer that is a millisecond away may fall due before React's task has its turn. */
  detour(scene, task) {
    const { clock, timers, loop, frames, detours } = scene.world;
    const timer = task.actor === 'react' && clock.nextAlarmMs === clock.nowMs + 1 ? timers.next : undefined;
    if (timer?.dueMs !== clock.nowMs + 1 || scene.renderIsPaused || !scene.matters(task)) return undefined;
    const label = `${timer.label} fired before React's task`;
    if (!detours.take('timer is early', label, ['timers', 'react'], { kind: 'early' })) return undefined;
    return async () => {
      frames.passTime(1);
      const due = loop.ready.find(({ actor }) => actor === 'timers');
      if (due) await scene.move(due);
    };
  },

  clause: ({ actor, label }) => (actor === 'timers' ? `${label} fired` : undefined),
};
