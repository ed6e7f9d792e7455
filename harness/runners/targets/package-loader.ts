import { readFileSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';
import { type Context, Script } from 'node:vm';
import { exports as resolveExports } from 'resolve.exports';
import semver from 'semver';
import { filesOfFunctions } from '../../browser/function-files';
import type { HostServices } from '../../browser/host';
import type { Substitute } from '../../browser/package-loader';
import { writeWhole } from '../../report/formats/write-whole';
import { InterleaveError } from '../../trace/interleave-error';
import { ensurePackages, nearestPackage } from './install';
import { parseSpecifier } from './specifier';

interface Module {
  exports: unknown;
  require(request: string): unknown;
}

/** Compiled once for the process, and run anew for each test file. */
const scripts = new Map<string, Script>();

function compile(path: string): Script {
  let script = scripts.get(path);
  try {
    script ??= new Script(
      `(function (exports, require, module, __filename, __dirname) {${readFileSync(path, 'utf8')}\n})`,
      { filename: path },
    );
  } catch (cause) {
    throw new InterleaveError(
      `Cannot load ${path} as CommonJS (${(cause as Error).message}). Choose a release that has a CommonJS build.`,
    );
  }
  scripts.set(path, script);
  return script;
}

/** Node 20.19 and later prefer a package's `module-sync` entry, an ES module, to the one for `require`. */
function resolveCommonJs(native: NodeJS.Require, importer: string, request: string): string {
  const path = native.resolve(request);
  const name = path.endsWith('.mjs') && parseSpecifier(request)?.name;
  const home = name && nearestPackage(dirname(importer), name)?.home;
  if (!home) return path;
  const [entry] = resolveExports(native(join(home, 'package.json')), request, { require: true }) ?? [];
  return entry ? join(home, entry) : path;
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
        const path = resolveCommonJs(native, importer, request);
        // A `require` that a module makes for itself stays in this registry.
        if (path === 'node:module') return { ...native(path), createRequire: requireFrom };
        return isBuiltin(path) || path.endsWith('.json') ? native(path) : evaluate(path);
      });
    return Object.assign(load, { resolve: native.resolve, cache });
  }

  return requireFrom(join(directory, 'index.js'));
}

/** Loaded only for a failure, since Babel's code frame takes time to load. */
const sources = (): typeof import('../../report/diagnosis/source') => require('../../report/diagnosis/source');

/** The services for a test file in `directory`, whose realm is `context`, or else that of the caller. */
export function createHostServices(context: Context | undefined, directory: string): HostServices {
  return {
    own(name, range) {
      const found = nearestPackage(directory, name);
      return found && semver.satisfies(found.version, range, { includePrerelease: true }) ? found.home : undefined;
    },
    saveJson: (path, value) => writeWhole(path, `${JSON.stringify(value)}\n`),
    readHar: (path) => (require('../recordings') as typeof import('../recordings')).recordingAt(path),
    readHtml(path) {
      const files: typeof import('../../report/formats/json-file') = require('../../report/formats/json-file');
      return new TextDecoder().decode(files.readBytes(path, files.MEGABYTE, 'Give a page without inlined files.'));
    },
    install: (packages) => ensurePackages(packages),
    saveTracePage(path, trace, caption) {
      const { formatTracePage }: typeof import('../../report/page') = require('../../report/page');
      writeWhole(path, formatTracePage(trace, caption));
    },
    readSource: (path) => sources().readSource(path),
    codeFrameAt: (site) => sources().codeFrameAt(site),
    filesOfFunctions,
    open: (from, substitute) => open(context, from, substitute),
  };
}
