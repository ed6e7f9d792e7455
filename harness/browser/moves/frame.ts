import type { Task } from '../loop/event-loop';
import type { MoveContext, MoveKind } from './kind';

/** The detour in which a frame or an idle callback comes after the next timer, if that timer is due soon enough. */
function late({ world: { loop, clock, timers, detours } }: MoveContext, task: Task): (() => Promise<void>) | undefined {
  const { slack, label } = task;
  const timer = slack && timers.next();
  if (!slack || !timer || timer.dueMs > slack.endMs) return undefined;
  if (
    !detours.take(`${label} is late`, `${timer.label} fired before the ${label}`, 'timers', {
      kind: 'late',
      subject: timer.label,
    })
  ) {
    return undefined;
  }
  return async () => {
    loop.cancel(task);
    slack.postpone(Math.max(0, timer.dueMs - clock.nowMs));
  };
}

function early(context: MoveContext, task: Task): (() => Promise<void>) | undefined {
  const { frames, idle, detours } = context.world;
  if (task.actor !== 'timers' && task.actor !== 'react') return undefined;
  // The page is idle only while it waits for a timer, and after the frame.
  const source = frames.waiting ? frames.mayComeEarly && frames : task.waited && idle.waiting && idle;
  if (!source || task.ofTheTest || !context.matters(task)) return undefined;
  const what = source === frames ? 'frame' : 'idle callback';
  const [passed, variation] =
    task.actor === 'react' ? (["React's task", 'react'] as const) : ([task.label, 'timers'] as const);
  const taken = detours.take(`${what} is early`, `the ${what} came before ${passed}`, variation, {
    kind: 'early',
    subject: task.label,
  });
  return taken ? () => context.move(source.take()) : undefined;
}

/**
 * Frames and idle callbacks come at fixed times here, but not in a browser. So a search may make them come early or
 * late.
 */
export const frame: MoveKind = {
  detour: (context, task) => late(context, task) ?? early(context, task),
};
