import { callers } from '../loop/call-site';
import type { TaskSpec } from '../loop/event-loop';
import type { World } from '../loop/world';
import { active } from './active';
import type { Callable } from './properties';

const OWN_FILE = /^node:|^$|[\\/]harness[\\/]/;
const FRAMES = 12;
const LABEL = 'IndexedDB';

export const isDatabaseFile = (file = ''): boolean => /[\\/]fake-indexeddb[\\/]/.test(file);

/** For each run, the database's tasks that have not run yet. Only the first of them is posted. */
const queues = new WeakMap<World, TaskSpec[]>();

/**
 * jsdom has no IndexedDB, so projects use fake-indexeddb, which does its work in a chain of `setImmediate` calls. If
 * that package called `callee`, this queues `work` in the run and returns true. The database's tasks keep their order,
 * and a search may hold back the first task of each operation that the app starts, as it would a slow disk.
 */
export function queueDatabaseTask(callee: Callable, work: () => void): boolean {
  const world = active.run?.world;
  if (!world) return false;
  const files = callers(callee, FRAMES).map((frame) => frame.getFileName() ?? '');
  const foreign = files.filter((file) => !OWN_FILE.test(file));
  if (!isDatabaseFile(foreign[0]) || !world.version.request('IndexedDB on the loop')) return false;
  const { loop } = world;
  const queue = queues.get(world) ?? [];
  queues.set(world, queue);
  function run(): void {
    loop.callback(work);
    queue.shift();
    if (queue[0]) loop.post(queue[0]);
  }
  const isAppsCall = foreign.some((file) => !isDatabaseFile(file));
  const task: TaskSpec = { actor: 'browser', label: LABEL, quiet: true, late: isAppsCall ? LABEL : undefined, run };
  if (queue.push(task) === 1) loop.post(task);
  return true;
}
