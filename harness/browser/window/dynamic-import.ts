import vm from 'node:vm';
import { asTask } from '../loop/real-work';
import { active } from './active';
import { standIns } from './stand-in';

type Import = (...args: unknown[]) => unknown;

/**
 * In Jest's ESM mode an `import()` may wait for an asynchronous transform, so an `import()` made during a move becomes
 * a task. The imports of the module that is loading happen between moves, and that task waits for them too.
 */
export function followDynamicImports(): void {
  const { SourceTextModule } = vm;
  // Absent without --experimental-vm-modules.
  if (!SourceTextModule || standIns.has(SourceTextModule)) return;
  const follow =
    (load: Import): Import =>
    (...args) => {
      const loop = active.run?.world.loop;
      return loop?.current ? asTask(loop, 'import()', () => load(...args)) : load(...args);
    };
  const followed = new Proxy(SourceTextModule, {
    construct(target, [code, options], newTarget) {
      const load = options?.importModuleDynamically;
      const own = typeof load === 'function' ? { ...options, importModuleDynamically: follow(load) } : options;
      return Reflect.construct(target, [code, own], newTarget);
    },
  });
  standIns.add(followed);
  Object.assign(vm, { SourceTextModule: followed });
}
