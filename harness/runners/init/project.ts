import { type Dirent, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { printable } from '../../report/printable';
import { InterleaveError } from '../../trace/interleave-error';
import { nearestPackage } from '../targets/install';

export const RUNNERS = ['jest', 'vitest'] as const;
export type RunnerName = (typeof RUNNERS)[number];

const EXTENSIONS = ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs', 'json'];
const TEST_FILE = /(\.(test|spec)|(^|\/)__tests__\/[^/]+)\.[cm]?[jt]sx?$/;
const NOT_SOURCE = /^(\..*|node_modules|dist|build|coverage|e2e|cypress|playwright|fixtures|__fixtures__)$/;
const MAX_DIRECTORIES = 5000;

interface Manifest {
  jest?: unknown;
  scripts?: { test?: unknown };
  dependencies?: object;
  devDependencies?: object;
}

/** A file of the project. Its path is relative, with forward slashes. */
export interface ProjectFile {
  path: string;
  text: string;
}

export interface Project {
  runner: RunnerName;
  testScript: string;
  /** The runner's own configuration. */
  config: ProjectFile | undefined;
  viteConfig: ProjectFile | undefined;
  /** One of its tests. A spec that is named and placed like it will be found and compiled as well. */
  sample: ProjectFile | undefined;
  hasSrc: boolean;
  hasTypeScript: boolean;
}

function readText(root: string, path: string): ProjectFile {
  try {
    return { path, text: readFileSync(join(root, path), 'utf8').replace(/^\uFEFF/, '') };
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new InterleaveError(`Cannot read ${join(root, path)} (${code}). Run this in the directory of your project.`);
  }
}

function readManifest(root: string): Manifest {
  const { text } = readText(root, 'package.json');
  try {
    return { ...JSON.parse(text) };
  } catch (error) {
    throw new InterleaveError(
      `package.json is not JSON in UTF-8 (${printable((error as Error).message)}). Correct it first.`,
    );
  }
}

function chooseRunner(root: string, manifest: Manifest, testScript: string): RunnerName {
  const declared = { ...manifest.dependencies, ...manifest.devDependencies };
  const clues = [
    (name: RunnerName) => new RegExp(`\\b${name}\\b`).test(testScript),
    (name: RunnerName) => name in declared,
    (name: RunnerName) => nearestPackage(root, name),
  ];
  const [runner, other] = clues.map((clue) => RUNNERS.filter(clue)).find((found) => found.length > 0) ?? [];
  if (other) throw new InterleaveError('This project has both Jest and Vitest. Choose one with --runner.');
  if (runner) return runner;
  const likely = 'vite' in declared ? 'vitest' : 'jest';
  throw new InterleaveError(
    `This project has neither Jest nor Vitest. Run \`npm install --save-dev ${likely}\`, and then this again.`,
  );
}

/** Prefers a test with JSX, then one near the root. The packages of a monorepo have their own set-up. */
function findTest(root: string): string | undefined {
  const directories = [''];
  let first: string | undefined;
  for (let index = 0; index < Math.min(directories.length, MAX_DIRECTORIES); index++) {
    const directory = directories[index] as string;
    if (index > 0 && existsSync(join(root, directory, 'package.json'))) continue;
    for (const entry of entriesOf(join(root, directory))) {
      const path = posix.join(directory, entry.name);
      if (entry.isDirectory() && !NOT_SOURCE.test(entry.name)) directories.push(path);
      if (!entry.isFile() || !TEST_FILE.test(path)) continue;
      if (path.endsWith('x')) return path;
      first ??= path;
    }
  }
  return first;
}

function entriesOf(directory: string): Dirent[] {
  try {
    return readdirSync(directory, { withFileTypes: true });
  } catch {
    // A directory that cannot be read holds no test that the runner could find either.
    return [];
  }
}

export function readProject(root: string, chosen: RunnerName | undefined): Project {
  const manifest = readManifest(root);
  const testScript = String(manifest.scripts?.test ?? '');
  const runner = chosen ?? chooseRunner(root, manifest, testScript);
  const read = (path: string | undefined): ProjectFile | undefined => (path ? readText(root, path) : undefined);
  const configOf = (tool: string): ProjectFile | undefined =>
    read(EXTENSIONS.map((extension) => `${tool}.config.${extension}`).find((path) => existsSync(join(root, path))));
  const inManifest = runner === 'jest' && manifest.jest !== undefined;
  return {
    runner,
    testScript,
    config: inManifest ? read('package.json') : configOf(runner),
    viteConfig: configOf('vite'),
    sample: read(findTest(root)),
    hasSrc: entriesOf(root).some((entry) => entry.name === 'src' && entry.isDirectory()),
    hasTypeScript: existsSync(join(root, 'tsconfig.json')),
  };
}
