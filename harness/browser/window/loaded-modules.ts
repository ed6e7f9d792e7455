import { Module } from 'node:module';
import vm from 'node:vm';
import type { Callable } from './properties';

interface LoadedModule {
  exports: unknown;
}

/** Wraps the function that a runner has made of a CommonJS module, so that `listener` hears when the module has run. */
function hearing(evaluate: Callable, listener: (module: LoadedModule) => void): Callable {
  return function (this: unknown, ...args: unknown[]) {
    // Jest and Vitest pass `module`, `exports` and `require` in different orders.
    const module = args.find((arg) => args.includes(Object(arg).exports ?? Number.NaN));
    const result = Reflect.apply(evaluate, this, args);
    if (module) listener(module as LoadedModule);
    return result;
  };
}

/**
 * Calls `listener` each time that a CommonJS file whose path matches `file` has run, before its importer gets the
 * exports. It follows Node's own loader, which Vitest uses, and the two functions of `node:vm` with which Jest and
 * Vitest's `vm` pools run modules. It lasts for the rest of the process.
 */
export function afterModuleRuns(file: RegExp, listener: (module: LoadedModule) => void): void {
  const matches = (options: unknown): boolean => file.test(Object(options).filename ?? '');
  const { prototype } = Module as unknown as { prototype: { _compile: Callable } };
  prototype._compile = new Proxy(prototype._compile, {
    apply(compile, module, args) {
      const result = Reflect.apply(compile, module, args);
      if (matches(module)) listener(module);
      return result;
    },
  });
  const compileFunction = new Proxy(vm.compileFunction, {
    apply(compile, self, args) {
      const evaluate = Reflect.apply(compile, self, args);
      return matches(args[2]) ? hearing(evaluate, listener) : evaluate;
    },
  });
  const Script = new Proxy(vm.Script, {
    construct(target, args, newTarget) {
      const script: vm.Script = Reflect.construct(target, args, newTarget);
      if (!matches(args[1])) return script;
      const runInContext = script.runInContext.bind(script);
      script.runInContext = (...given) => {
        const made = runInContext(...given);
        if (typeof made === 'function') return hearing(made, listener);
        // Up to release 29, Jest's script gives an object that holds the function.
        return Object.fromEntries(Object.entries<Callable>(made).map(([key, run]) => [key, hearing(run, listener)]));
      };
      return script;
    },
  });
  Object.assign(vm, { compileFunction, Script });
}
