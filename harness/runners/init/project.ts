import { type Dirent, existsSync, readdirSync } from 'node:fs';
import { join, posix } from 'node:path';
import { chooseRunner, type RunnerName } from '../find-runner';
import { configOf, type ProjectFile, readManifest, readText } from '../project-files';

/** The files that Jest or Vitest would run by default. */
const ANY_TEST = /((^|[./])(test|spec)|(^|\/)__tests__\/.+)\.[cm]?[jt]sx?$/;
/** The tests after which the first spec can be named and placed. */
const SAMPLE = /(\.(test|spec)|(^|\/)__tests__\/[^/]+)\.[cm]?[jt]sx?$/;
const NOT_SOURCE = /^(\..*|dist|build|coverage|e2e|cypress|playwright|fixtures|__fixtures__)$/;
const NEVER_SEARCHED = /^(node_modules|\.git)$/;
const MAX_DIRECTORIES = 5000;

export interface Project {
  runner: RunnerName;
  testScript: string;
  /** The runner's own configuration. */
  config: ProjectFile | undefined;
  viteConfig: ProjectFile | undefined;
  /** One of the project's tests. The runner will also find and compile a spec that is named and placed like it. */
  sample: ProjectFile | undefined;
  /** Whether a new configuration could change how an existing test runs. If in doubt, it is true. */
  mayHaveTests: boolean;
  hasSrc: boolean;
  hasTypeScript: boolean;
}

/** The project's test files, the nearest to the root first. `isComplete` is false if there were too many directories. */
function listTests(root: string): { paths: string[]; isComplete: boolean } {
  const directories = [''];
  const paths: string[] = [];
  for (let index = 0; index < Math.min(directories.length, MAX_DIRECTORIES); index++) {
    const directory = directories[index] as string;
    for (const entry of entriesOf(join(root, directory))) {
      const path = posix.join(directory, entry.name);
      if (entry.isDirectory() && !NEVER_SEARCHED.test(entry.name)) directories.push(path);
      if (entry.isFile() && ANY_TEST.test(path)) paths.push(path);
    }
  }
  return { paths, isComplete: directories.length <= MAX_DIRECTORIES };
}

/** Whether a test is part of this package's own source. The packages of a monorepo have their own set-up. */
function isSample(root: string, path: string): boolean {
  const folders = path.split('/').slice(0, -1);
  const isForeign = (name: string, depth: number): boolean =>
    NOT_SOURCE.test(name) || existsSync(join(root, ...folders.slice(0, depth + 1), 'package.json'));
  return SAMPLE.test(path) && !folders.some(isForeign);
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
  const runner = chosen ?? chooseRunner(root, manifest, []);
  const { paths, isComplete } = listTests(root);
  const samples = paths.filter((path) => isSample(root, path));
  const sample = samples.find((path) => path.endsWith('x')) ?? samples[0];
  const viteConfig = configOf(root, 'vite', manifest);
  // Settings for the runner may name tests that its default patterns do not match.
  const hasSettings = /\btest['"]?\s*[:,}]/.test(viteConfig?.text ?? '') || /(jest|vitest).* -/.test(testScript);
  return {
    runner,
    testScript,
    config: configOf(root, runner, manifest),
    viteConfig,
    sample: sample ? readText(root, sample) : undefined,
    mayHaveTests: paths.length > 0 || !isComplete || hasSettings,
    hasSrc: entriesOf(root).some((entry) => entry.name === 'src' && entry.isDirectory()),
    hasTypeScript: existsSync(join(root, 'tsconfig.json')),
  };
}
