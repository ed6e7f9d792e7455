import type { MoveKind } from './kind';

/** Time passes to the next timer, frame or idle callback. It never does while a task is ready. */
export const alarm: MoveKind = {
  open(scene) {
    const { clock } = scene.world;
    const taken = new Map<string, number>();
    return ({ time, endMs }) => {
      if (!time || scene.nextReady || (clock.nextAlarmMs ?? endMs + 1) > endMs) return [];
      const label = clock.nextAlarmLabel;
      const number = (taken.get(label) ?? 0) + 1;
      const take = async (): Promise<void> => {
        taken.set(label, number);
        scene.passTime(endMs);
        const task = scene.nextReady;
        if (task) await scene.move(task);
      };
      return [{ key: `${label} ${number}`, thread: 'time', label, needs: ['timers'], take }];
    };
  },
  clause: ({ actor, label }) => (actor === 'timers' ? `${label} fired` : undefined),
};
