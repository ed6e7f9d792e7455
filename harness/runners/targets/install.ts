import { createHash } from 'node:crypto';
import { existsSync, readFileSync, realpathSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Packages } from '../../browser/package-loader';
import { InterleaveError } from '../../trace/interleave-error';
import { cacheDirectory, withStagingDirectory } from './cache';
import { isIntact, writeInventory } from './inventory';
import { isExactVersion } from './names';
import { NPM_REMEDY, runNpm } from './npm';

export type { Packages };

const INSTALL_TIMEOUT_MS = 5 * 60 * 1000;
const PUBLISH_ATTEMPTS = 5;
const PACKAGE_NAME = /^(@[a-z0-9][\w.-]*\/)?[a-z0-9][\w.-]*$/;

const INSTALL = [
  'install',
  '--ignore-scripts',
  // A companion must not bring a React of its own.
  '--legacy-peer-deps',
  '--install-strategy=hoisted',
  '--bin-links=false',
  '--package-lock=false',
  '--package-lock-only=false',
  '--dry-run=false',
  '--engine-strict=false',
  '--audit=false',
  '--fund=false',
  '--fetch-retries=1',
  '--fetch-timeout=30000',
];

function listOf(packages: Packages): string[] {
  const entries = Object.entries(packages);
  if (entries.length === 0 || !entries.every(([name, version]) => PACKAGE_NAME.test(name) && isExactVersion(version))) {
    throw new InterleaveError(`Cannot install ${JSON.stringify(packages)}: give package names with exact versions.`);
  }
  return entries.map(([name, version]) => `${name}@${version}`).sort();
}

function entryName(list: readonly string[]): string {
  const digest = createHash('sha256').update(list.join()).digest('hex').slice(0, 8);
  const words = (list[0] ?? '').replace(/[^\w.]+/g, '-').replace(/^-/, '');
  return `${words.slice(0, 60)}-${digest}`;
}

/** The version of the package in `directory`, if there is one. */
export function versionAt(directory: string): string | undefined {
  try {
    return JSON.parse(readFileSync(join(directory, 'package.json'), 'utf8')).version;
  } catch {
    return undefined;
  }
}

/** The copy of `name` that Node would find from `directory`. */
export function nearestPackage(directory: string, name: string): { home: string; version: string } | undefined {
  const home = join(directory, 'node_modules', name);
  const version = versionAt(home);
  if (version) return { home: realpathSync(home), version };
  return dirname(directory) === directory ? undefined : nearestPackage(dirname(directory), name);
}

function installInto(stage: string, packages: Packages, description: string): void {
  writeFileSync(join(stage, 'package.json'), JSON.stringify({ private: true, dependencies: packages }));
  const answer = runNpm(stage, INSTALL, INSTALL_TIMEOUT_MS);
  if (!answer.ok) {
    const remedy = answer.notFound ? 'Choose a version that your registry has.' : NPM_REMEDY;
    throw new InterleaveError(`Cannot install ${description} (${answer.cause}). ${remedy}`);
  }
  for (const [name, version] of Object.entries(packages)) {
    if (versionAt(join(stage, 'node_modules', name)) !== version) {
      throw new InterleaveError(`npm reported success but did not install ${name}@${version}. Check npm's settings.`);
    }
  }
  writeInventory(stage);
}

/**
 * Moves a finished install into the cache. A rename never replaces a directory that has files, so when two processes
 * install at once, the first one to finish is kept.
 */
function publish(stage: string, entry: string): void {
  let cause: string | undefined;
  for (let attempt = 0; attempt < PUBLISH_ATTEMPTS; attempt++) {
    try {
      if (existsSync(entry)) {
        if (isIntact(entry)) return;
        withStagingDirectory((bin) => renameSync(entry, join(bin, 'damaged')));
      }
      renameSync(stage, entry);
      return;
    } catch (error) {
      cause = (error as Error).message;
    }
  }
  throw new InterleaveError(`Cannot put ${entry} in place (${cause}). Delete it and try again.`);
}

/**
 * Returns a directory whose `node_modules` holds `packages` and their dependencies, but not their peers.
 * It installs them on first use and needs no network after that. It is synchronous so that a resolver can call it.
 */
export function ensurePackages(packages: Packages): string {
  const list = listOf(packages);
  const entry = join(cacheDirectory(), entryName(list));
  if (isIntact(entry)) return entry;
  const description = list.join(', ');
  withStagingDirectory((stage) => {
    process.stderr.write(`${existsSync(entry) ? 'Reinstalling damaged' : 'Installing'} ${description} …\n`);
    installInto(stage, packages, description);
    publish(stage, entry);
  });
  return entry;
}
