import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import semver from 'semver';
import { ADAPTER_NAMES, enzymeAdapterFor } from '../../react/libraries/releases';
import { addToJournal } from '../journal';
import { COMPANIONS, SHARED_WITH_PROJECT } from '../targets/companions';
import { ensurePackages, nearestPackage, type Packages } from '../targets/install';
import { isInside, parseSpecifier, type Specifier } from '../targets/specifier';
import type { InstalledTarget } from '../targets/target';

/** The part of Jest's resolver options that is read here. The rest is passed on. */
export interface ResolverOptions {
  basedir: string;
  rootDir?: string;
  extensions?: string[];
  moduleDirectory?: string[];
  paths?: string[];
  defaultResolver: Resolve<string>;
}

type Resolve<Result> = (request: string, options: ResolverOptions) => Result;

export interface Resolver {
  sync: Resolve<string>;
  async?: Resolve<Promise<string>>;
}

const FITTING_ADAPTER = 'react-interleave-enzyme-adapter';
const STAND_INS = join(__dirname, '..', 'targets');
const JSX_RUNTIME = /^\/jsx(-dev)?-runtime(\.js)?$/;

function attempt(resolve: () => string): string | undefined {
  try {
    return resolve();
  } catch {
    return undefined;
  }
}

/** Looks as Node would, whatever the project's own module directories are. */
function resolveFrom(basedir: string, request: string, options: ResolverOptions): string {
  const extensions = [...new Set(['.js', '.json', ...(options.extensions ?? [])])];
  return options.defaultResolver(request, { ...options, basedir, extensions, moduleDirectory: ['node_modules'] });
}

/** Jest swallows a resolver's errors and asks again, so a failed install is recorded, and not repeated. */
const installs = new Map<string, string | Error>();

function install(packages: Packages): string {
  const key = JSON.stringify(packages);
  let entry = installs.get(key);
  if (!entry) {
    try {
      entry = ensurePackages(packages);
    } catch (error) {
      entry = error as Error;
      addToJournal({ problem: entry.message });
    }
    installs.set(key, entry);
  }
  if (typeof entry !== 'string') throw entry;
  return entry;
}

/** A Jest resolver that sends React and its companions to `target`, and all else to the project's `own` resolver. */
export function createResolver(target: InstalledTarget, own: Partial<Resolver> = {}): Resolver {
  const cache = dirname(target.directory);
  const hasScheduler = existsSync(join(target.directory, 'node_modules', 'scheduler'));
  const ownSync: Resolve<string> = own.sync ?? ((request, options) => options.defaultResolver(request, options));

  /** The cache entry that has to provide the package `name` to a module in `importer`, if any has. */
  function entryFor(name: string, importer: string): string | undefined {
    if (name === 'react' || name === 'react-dom' || (name === 'scheduler' && hasScheduler)) return target.directory;
    const companion = COMPANIONS.get(name)?.(target);
    if (!companion) return undefined;
    const version = companion.name === name && nearestPackage(importer, name)?.version;
    return version && semver.satisfies(version, companion.fits) ? undefined : install(companion.packages);
  }

  function resolveIn(entry: string, { name, subpath }: Specifier, asPath: boolean, options: ResolverOptions): string {
    const home = join(entry, 'node_modules', name);
    // A name goes through the package's `exports`; a path names a file that they may hide.
    const found = attempt(() => resolveFrom(entry, asPath ? home + subpath : name + subpath, options));
    if (found && isInside(entry, found)) return found;
    if (name === 'react' && JSX_RUNTIME.test(subpath)) return require.resolve('../targets/jsx-runtime');
    throw new Error(`Cannot find module '${name}${subpath}': React ${target.release} does not have it.`);
  }

  /** An adapter that is not for the target leads to a stand-in, which asks in turn for the one that is. */
  function redirectAdapter(request: string, options: ResolverOptions): string | undefined {
    if (request !== FITTING_ADAPTER && !ADAPTER_NAMES.includes(request)) return undefined;
    const fitting = enzymeAdapterFor(semver.major(target.version), target.legacyRoot);
    if (request === FITTING_ADAPTER) {
      return fitting && resolveIn(install(fitting.packages), { name: fitting.name, subpath: '' }, false, options);
    }
    const isItsOwn =
      request === enzymeAdapterFor(semver.major(target.version), false)?.name && request === fitting?.name;
    return isItsOwn ? undefined : require.resolve('../targets/enzyme-adapter');
  }

  function redirect(request: string, options: ResolverOptions): string | undefined {
    const forAdapter = redirectAdapter(request, options);
    if (forAdapter) return forAdapter;
    const specifier = parseSpecifier(request);
    const asPath = isAbsolute(request);
    if (!specifier || (asPath && isInside(cache, request))) return undefined;
    const entry = entryFor(specifier.name, asPath ? request : options.basedir);
    const name = COMPANIONS.get(specifier.name)?.(target)?.name ?? specifier.name;
    return entry && resolveIn(entry, { ...specifier, name }, asPath, options);
  }

  /** A module in the cache has its dependencies beside it, and its peers in the project. */
  function resolveForCached(request: string, options: ResolverOptions): string {
    const beside = (): string => resolveFrom(options.basedir, request, options);
    const name = parseSpecifier(request)?.name;
    if (!name) return beside();
    const inProject = (): string => ownSync(request, { ...options, basedir: options.rootDir ?? process.cwd() });
    const [first, second] = SHARED_WITH_PROJECT.includes(name) ? [inProject, beside] : [beside, inProject];
    return attempt(first) ?? second();
  }

  const intercept: Resolve<string | undefined> = (request, options) =>
    redirect(request, options) ??
    (isInside(cache, options.basedir) || (options.basedir === STAND_INS && request === 'enzyme')
      ? correct(resolveForCached(request, options), options)
      : undefined);

  /** A relative path, or an alias in the project's resolver, can still lead to the project's React. */
  const correct: Resolve<string> = (found, options) => (isAbsolute(found) && redirect(found, options)) || found;

  const ownAsync = own.async;
  return {
    sync: (request, options) => intercept(request, options) ?? correct(ownSync(request, options), options),
    ...(ownAsync && {
      async: async (request, options) =>
        intercept(request, options) ?? correct(await ownAsync(request, options), options),
    }),
  };
}

/** The resolver for the target in `INTERLEAVE_TARGET`, chained to the module at `ownPath` if there is one. */
export function loadResolver(ownPath: string | null): Resolver | Resolve<string> {
  const loaded = ownPath ? require(ownPath) : {};
  const own: Resolve<string> | Partial<Resolver> = loaded.default ?? loaded;
  const target: InstalledTarget = JSON.parse(process.env.INTERLEAVE_TARGET as string);
  const resolver = createResolver(target, typeof own === 'function' ? { sync: own } : own);
  // Jest before 28 takes only a function.
  return resolver.async ? resolver : resolver.sync;
}
