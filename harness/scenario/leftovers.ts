import type { World } from '../browser/loop/world';
import type { Requests } from '../browser/network/requests';

const MAX_TASKS = 1000;
/** An animation loop that only stops when it has been idle for a while, as GSAP's does, needs about 120 frames. */
const MAX_WAITS = 150;
/** A timer this near is taken for a part of a loop. A later one is the app's own business, and never fires. */
const NEAR_MS = 100;

/**
 * Runs what is still pending once a run has ended and its components have been unmounted. Many libraries keep a loop in
 * a module, and note there that its next turn is scheduled:
 *
 *     if (!scheduled) { scheduled = true; requestAnimationFrame(flush); }
 *
 * If that frame were dropped with the run, the library would never schedule another, in any later run. So the ready
 * tasks, the frames, the idle callbacks and the timers that are due within `withinMs` all get their turn.
 */
export async function runLeftovers(world: World, requests: Requests, withinMs = NEAR_MS): Promise<void> {
  const { loop, clock, frames, idle, timers } = world;
  const endMs = clock.nowMs + withinMs;
  for (let [tasks, waits] = [0, 0]; tasks < MAX_TASKS; tasks++) {
    const held = requests.pending.find(({ spec }) => spec.held);
    if (held)
      loop.post({ actor: 'script', label: 'clean up', run: () => held.deliver({ ok: true, value: undefined }) });
    // React's scheduler posts no further task until its last one has run, so that one must not be crowded out.
    const task = loop.ready.find(({ actor }) => actor === 'react') ?? loop.ready[0];
    if (task) {
      // A long animation may take the clock past a later timer.
      if (task.waited && clock.nowMs > endMs) loop.cancel(task);
      else await loop.perform(task);
      continue;
    }
    const nextMs = clock.nextAlarmMs;
    const isTimerNear = timers.waiting && timers.dueBy(endMs).length > 0;
    if (nextMs === undefined || !(frames.waiting || idle.waiting || isTimerNear) || waits++ === MAX_WAITS) return;
    clock.tick(nextMs - clock.nowMs);
  }
}
