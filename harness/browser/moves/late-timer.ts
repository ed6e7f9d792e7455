import type { MoveKind } from './kind';

/**
 * Code takes no time here, so timers that two listeners set fall due together. In a browser the second is due a
 * moment later, and React may render for the first before it.
 */
export const lateTimer: MoveKind = {
  detour(context, task) {
    const { loop, timers, detours } = context.world;
    if (!task.waited || task.ofTheTest || task.origin === timers.lastOrigin) return undefined;
    const render = loop.ready.find(({ actor }) => actor === 'react');
    if (!render || !context.matters(render)) return undefined;
    const label = `React ran its task before ${task.label}`;
    const taken = detours.take('timer is late', label, ['timers', 'react'], { kind: 'late', subject: task.label });
    return taken ? () => context.move(render) : undefined;
  },
};
