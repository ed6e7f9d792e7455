import type { ModuleLoader } from '../../browser/host';
import { saveAxiosInterceptors } from './axios-state';

/** A module in Vitest's registry. */
interface Entry {
  promise?: Promise<unknown>;
  evaluated?: boolean;
  exports?: unknown;
  /** Its source, if Vitest evaluates it itself. Vitest 4 has that in `meta`. */
  code?: string;
  meta?: { code?: string };
}

/** The parts of a Vitest worker's private state that we read. Vitest 3 has `moduleCache`, 4 the others. */
export interface WorkerState {
  moduleCache?: Map<string, Entry & { resolving?: boolean }>;
  evaluatedModules?: { idToModuleMap: Map<string, Entry> };
  resolvingModules?: Set<string>;
}

export function createLoader(state: () => WorkerState, resetModules: () => unknown): ModuleLoader {
  const registry = (): Map<string, Entry & { resolving?: boolean }> =>
    state().evaluatedModules?.idToModuleMap ?? state().moduleCache ?? new Map();
  return {
    isolate() {
      const saved = [...registry()].map(([id, entry]) => ({ id, entry, fields: { ...entry } }));
      const restoreAxios = saveAxiosInterceptors(registry());
      resetModules();
      // A later `import()` has to find the modules that the test file holds.
      return () => {
        restoreAxios();
        resetModules();
        for (const { id, entry, fields } of saved) registry().set(id, Object.assign(entry, fields));
      };
    },
    reloads: (file) => Boolean(registry().get(file)?.code ?? registry().get(file)?.meta?.code),
    count: () => registry().size,
    loading() {
      let count = state().resolvingModules?.size ?? 0;
      for (const { promise, evaluated, resolving } of registry().values()) {
        if (resolving || (promise && !evaluated)) count++;
      }
      return count;
    },
  };
}
