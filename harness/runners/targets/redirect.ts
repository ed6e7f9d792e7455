import { existsSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import semver from 'semver';
import { ADAPTER_NAMES, enzymeAdapterFor } from '../../react/libraries/releases';
import { addResult } from '../results-file';
import { COMPANIONS, SHARED_WITH_PROJECT } from './companions';
import { ensurePackages, nearestPackage, type Packages } from './install';
import { isInside, parseSpecifier, type Specifier } from './specifier';
import type { InstalledTarget } from './target';

/** An import, and the runner's own ways to resolve one. Both throw if they find nothing. */
export interface Importer {
  directory: string;
  /** Resolves as Node would, whatever the project's own module directories are. */
  resolveFrom(directory: string, request: string): string;
  resolveInProject(request: string): string;
}

export interface Redirect {
  /** The file that a request resolves to, if it is for React or a companion package. */
  redirect(request: string, importer: Importer): string | undefined;
  /** Like `redirect`, but it also resolves every request that a module in the cache makes. */
  intercept(request: string, importer: Importer): string | undefined;
  /** Redirects a resolved file, because a relative path or an alias can still lead to the project's own React. */
  correct(found: string, importer: Importer): string;
}

const FITTING_ADAPTER = 'react-interleave-enzyme-adapter';
const JSX_RUNTIME = /^\/jsx(-dev)?-runtime(\.js)?$/;

function attempt(resolve: () => string): string | undefined {
  try {
    return resolve();
  } catch {
    return undefined;
  }
}

/** A runner may swallow a resolver's errors and ask again, so a failed install is recorded, and not repeated. */
const installs = new Map<string, string | Error>();

function install(packages: Packages): string {
  const key = JSON.stringify(packages);
  let entry = installs.get(key);
  if (!entry) {
    try {
      entry = ensurePackages(packages);
    } catch (error) {
      entry = error as Error;
      addResult({ problem: entry.message });
    }
    installs.set(key, entry);
  }
  if (typeof entry !== 'string') throw entry;
  return entry;
}

/** Sends React and its companions to `target`. */
export function redirectTo(target: InstalledTarget): Redirect {
  const cache = dirname(target.directory);
  const hasScheduler = existsSync(join(target.directory, 'node_modules', 'scheduler'));

  /** The cache entry that has to provide the package `name` to a module in `importer`, if any has. */
  function entryFor(name: string, importer: string): string | undefined {
    if (name === 'react' || name === 'react-dom' || (name === 'scheduler' && hasScheduler)) return target.directory;
    const companion = COMPANIONS.get(name)?.(target);
    if (!companion) return undefined;
    const version = companion.name === name && nearestPackage(importer, name)?.version;
    return version && semver.satisfies(version, companion.fits) ? undefined : install(companion.packages);
  }

  function resolveIn(entry: string, { name, subpath }: Specifier, asPath: boolean, importer: Importer): string {
    const home = join(entry, 'node_modules', name);
    // A name goes through the package's `exports`; a path names a file that they may hide.
    const found = attempt(() => importer.resolveFrom(entry, asPath ? home + subpath : name + subpath));
    if (found && isInside(entry, found)) return found;
    if (name === 'react' && JSX_RUNTIME.test(subpath)) return require.resolve('./jsx-runtime');
    throw new Error(`Cannot find module '${name}${subpath}': React ${target.release} does not have it.`);
  }

  /** An enzyme adapter for another React resolves to `enzyme-adapter.ts`, which then loads the one for the target. */
  function redirectAdapter(request: string, importer: Importer): string | undefined {
    if (request !== FITTING_ADAPTER && !ADAPTER_NAMES.includes(request)) return undefined;
    const fitting = enzymeAdapterFor(semver.major(target.version), target.legacyRoot);
    if (request === FITTING_ADAPTER) {
      return fitting && resolveIn(install(fitting.packages), { name: fitting.name, subpath: '' }, false, importer);
    }
    const isItsOwn =
      request === enzymeAdapterFor(semver.major(target.version), false)?.name && request === fitting?.name;
    return isItsOwn ? undefined : require.resolve('./enzyme-adapter');
  }

  function redirect(request: string, importer: Importer): string | undefined {
    const forAdapter = redirectAdapter(request, importer);
    if (forAdapter) return forAdapter;
    const specifier = parseSpecifier(request);
    const asPath = isAbsolute(request);
    if (!specifier || (asPath && isInside(cache, request))) return undefined;
    const entry = entryFor(specifier.name, asPath ? request : importer.directory);
    const name = COMPANIONS.get(specifier.name)?.(target)?.name ?? specifier.name;
    return entry && resolveIn(entry, { ...specifier, name }, asPath, importer);
  }

  /** A module in the cache has its dependencies beside it, and its peers in the project. */
  function resolveForCached(request: string, importer: Importer): string {
    const beside = (): string => importer.resolveFrom(importer.directory, request);
    const name = parseSpecifier(request)?.name;
    if (!name) return beside();
    const inProject = (): string => importer.resolveInProject(request);
    const [first, second] = SHARED_WITH_PROJECT.includes(name) ? [inProject, beside] : [beside, inProject];
    return attempt(first) ?? second();
  }

  const correct: Redirect['correct'] = (found, importer) => (isAbsolute(found) && redirect(found, importer)) || found;

  const intercept: Redirect['intercept'] = (request, importer) =>
    redirect(request, importer) ??
    (isInside(cache, importer.directory) || (importer.directory === __dirname && request === 'enzyme')
      ? correct(resolveForCached(request, importer), importer)
      : undefined);

  return { redirect, intercept, correct };
}
