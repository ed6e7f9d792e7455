import { readFileSync, realpathSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';
import { type Context, Script } from 'node:vm';
import semver from 'semver';
import type { Shelf, Substitute } from '../page/shelf';
import { ensurePackages, versionAt } from './install';

interface Module {
  exports: unknown;
  require(request: string): unknown;
}

/** Compiled once for the process, and run anew for each test file. */
const scripts = new Map<string, Script>();

function compile(path: string): Script {
  const script =
    scripts.get(path) ??
    new Script(`(function (exports, require, module, __filename, __dirname) {${readFileSync(path, 'utf8')}\n})`, {
      filename: path,
    });
  scripts.set(path, script);
  return script;
}

/**
 * A CommonJS loader. The runner's own cannot serve: from the cache it finds no React unless the
 * project's resolver is replaced, and it would apply the project's transform and mappers there.
 */
function open(context: Context | undefined, directory: string, substitute: Substitute): (request: string) => unknown {
  const cache: Record<string, Module> = Object.create(null);

  function evaluate(path: string): unknown {
    const known = cache[path];
    if (known) return known.exports;
    const module: Module = { exports: {}, require: requireFrom(path) };
    cache[path] = module;
    try {
      const script = compile(path);
      const body = context ? script.runInContext(context) : script.runInThisContext();
      body.call(module.exports, module.exports, module.require, module, path, dirname(path));
    } catch (error) {
      delete cache[path];
      throw error;
    }
    return module.exports;
  }

  function requireFrom(importer: string): Module['require'] {
    const native = createRequire(importer);
    const load = (request: string): unknown =>
      substitute(request, () => {
        const path = native.resolve(request);
        // A `require` that a module makes for itself stays in this registry.
        if (path === 'node:module') return { ...native(path), createRequire: requireFrom };
        return isBuiltin(path) || path.endsWith('.json') ? native(path) : evaluate(path);
      });
    return Object.assign(load, { resolve: native.resolve, cache });
  }

  return requireFrom(join(directory, 'index.js'));
}

function nearest(directory: string, name: string): string | undefined {
  const home = join(directory, 'node_modules', name);
  if (versionAt(home)) return realpathSync(home);
  return dirname(directory) === directory ? undefined : nearest(dirname(directory), name);
}

/** The shelf of a test file in `directory`, whose realm is `context`, or else that of the caller. */
export function createShelf(context: Context | undefined, directory: string): Shelf {
  return {
    own(name, range) {
      const home = nearest(directory, name);
      return home && semver.satisfies(versionAt(home) ?? '', range, { includePrerelease: true }) ? home : undefined;
    },
    install: (packages) => ensurePackages(packages),
    open: (from, substitute) => open(context, from, substitute),
  };
}
