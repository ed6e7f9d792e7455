// Finds the runner that can load a project's app. That is the project's own where it can do so. Otherwise one is
// installed in the cache, and given the configuration of the project's Vite or Create React App.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import semver from 'semver';
import { InterleaveError } from '../../trace/interleave-error';
import { anyJest } from '../catalogue/any-jest';
import { chooseRunner, type RunnerName } from '../find-runner';
import { jestAt } from '../jest/jest';
import { configOf, installedPackage, type Manifest, readManifest } from '../project-files';
import type { Runner } from '../runner';
import { ensurePackages } from '../targets/install';
import { vitestAt } from '../vitest/vitest';

const { devDependencies } = require('../../../../package.json');
/** The releases that can load modules anew for each run. */
const USABLE = { jest: '>=29.5', vitest: '>=3.2' };
/** The newest Vitest runs on Vite 6 and later. */
const FOR_VITE_5 = { vitest: '3.2.4', vite: '5.4.21' };
const GIVES_CONFIG = /^(-c|--config)(=|$)/;

export interface AppRunner {
  kind: RunnerName;
  runner: Runner;
  args: string[];
}

/** The package.json of the project's own runner, if it is new enough to load modules anew for each run. */
function usable(root: string, name: RunnerName): string | undefined {
  const found = installedPackage(root, name);
  return found && semver.satisfies(semver.coerce(found.version) ?? '', USABLE[name]) ? found.manifest : undefined;
}

function cachedVitest(root: string): string {
  const vite = installedPackage(root, 'vite')?.version;
  if (!vite) throw new InterleaveError(`Vite is not installed in ${root}. Install the project's packages first.`);
  const vitest = String(semver.minVersion(devDependencies.vitest));
  const packages = semver.major(vite) < 6 ? FOR_VITE_5 : { vitest, vite };
  return join(ensurePackages(packages), 'node_modules', 'vitest', 'package.json');
}

function withVitest(root: string, manifest: Manifest, args: string[]): AppRunner {
  const [vite, vitest] = ['vite', 'vitest'].map((tool) => configOf(root, tool, manifest));
  // A configuration of Vitest's that has no plugins and does not build on Vite's is for tests that never load the app.
  const needsVites = vite && vitest && !/vite\.config|plugins|projects/.test(vitest.text);
  const config = needsVites && !args.some((arg) => GIVES_CONFIG.test(arg)) ? ['--config', vite.path] : [];
  return { kind: 'vitest', runner: vitestAt(usable(root, 'vitest') ?? cachedVitest(root)), args: [...config, ...args] };
}

/** Create React App has a Jest that is too old, so a newer one gets its Babel preset and its way of finding modules. */
function withReactScripts(root: string, scripts: string, scratch: string, args: string[]): AppRunner {
  const jest = anyJest();
  const resolveFrom = (manifest: string, name: string): string => require.resolve(name, { paths: [dirname(manifest)] });
  const runtime = semver.satisfies(installedPackage(root, 'react')?.version ?? '', '<16.14') ? 'classic' : 'automatic';
  const presets = [[resolveFrom(scripts, 'babel-preset-react-app'), { runtime }]];
  const settings = ['tsconfig.json', 'jsconfig.json'].map((name) => join(root, name)).find(existsSync);
  const baseUrl = settings && /^\s*"baseUrl"\s*:\s*"([^"]+)"/m.exec(readFileSync(settings, 'utf8'))?.[1];
  const babelJest = resolveFrom(resolveFrom(resolveFrom(jest, '@jest/core'), 'jest-config'), 'babel-jest');
  const config = {
    rootDir: root,
    roots: [join(root, 'src')],
    modulePaths: baseUrl ? [join(root, baseUrl)] : [],
    transform: { '\\.[cm]?[jt]sx?$': [babelJest, { presets, babelrc: false, configFile: false }] },
  };
  const file = join(scratch, 'jest.config.json');
  writeFileSync(file, JSON.stringify(config));
  return { kind: 'jest', runner: jestAt(jest), args: ['--config', file, ...args] };
}

/** `scratch` is a directory for a configuration that has to be written. */
export function findAppRunner(
  root: string,
  scratch: string,
  chosen: RunnerName | undefined,
  args: string[],
): AppRunner {
  const manifest = readManifest(root);
  const hasVite = configOf(root, 'vite', manifest) !== undefined || 'vite' in { ...manifest.devDependencies };
  const hasRunner = usable(root, 'jest') ?? usable(root, 'vitest');
  const named = chosen ?? (hasRunner && chooseRunner(root, manifest, args));
  // A Jest that is merely within reach, as in a monorepo, knows nothing of an app that is built with Vite.
  const ownsJest = chosen === 'jest' || !hasVite || configOf(root, 'jest', manifest) !== undefined;
  const jest = named === 'jest' && ownsJest && usable(root, 'jest');
  const scripts = installedPackage(root, 'react-scripts')?.manifest;
  if (jest && !(scripts && /\breact-scripts test\b/.test(String(manifest.scripts?.test))))
    return { kind: 'jest', runner: jestAt(jest), args };
  if (chosen !== 'jest' && (hasVite || (named === 'vitest' && usable(root, 'vitest'))))
    return withVitest(root, manifest, args);
  if (chosen !== 'vitest' && scripts) return withReactScripts(root, scripts, scratch, args);
  throw new InterleaveError(
    `Nothing in ${root} can load the app. It takes Jest ${USABLE.jest}, Vitest ${USABLE.vitest}, ` +
      'Vite or Create React App. Run this in your project, after `npm install --save-dev vitest`.',
  );
}
