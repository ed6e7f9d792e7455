import type { MoveKind } from './kind';

/**
 * Work that takes an unknown time, such as reading a response's body or a file. A search may hold it back, and it then
 * waits as a reply does.
 */
export const lateTask: MoveKind = {
  detour({ world: { loop, detours }, requests }, task) {
    const { late } = task;
    if (!late) return undefined;
    const id = requests.idForHeld(late);
    if (!detours.take(`${id} is late`, `${id} was slow`, 'replies', { kind: 'held', heldAs: id })) return undefined;
    return async () => {
      loop.cancel(task);
      await task.prepare?.();
      task.cancelHeld = requests.hold(id, () => task.run()).withdraw;
    };
  },
};
