import type { Variation } from '../../search/chooser';
import type { MoveKind } from './kind';

/** A task of React's, a timer's or the browser's. Ready tasks keep their order, as in Chromium, so only the oldest is offered. */
export const readyTask: MoveKind = {
  open: (context) => (_, place) => {
    const task = context.nextReady;
    if (!task) return [];
    const react = context.renderIsPaused ? 'slices' : 'react';
    const waiting = context.world.loop.ready.filter((other) => context.matters(other));
    const needs = waiting.map(({ actor }): Variation => (actor === 'react' ? react : 'timers'));
    const label = task.actor === 'react' ? "React's next task" : task.label;
    // A task has no name that stays the same between runs, so its key says which move it follows.
    return [
      {
        key: `${task.actor} ${place}`,
        thread: 'tasks',
        subject: task.actor,
        label,
        needs,
        take: () => context.move(task),
      },
    ];
  },
};
