import { type Dirent, existsSync, readdirSync } from 'node:fs';
import { join, posix } from 'node:path';
import { chooseRunner, type RunnerName } from '../find-runner';
import { configOf, type ProjectFile, readManifest, readText } from '../project-files';

const TEST_FILE = /(\.(test|spec)|(^|\/)__tests__\/[^/]+)\.[cm]?[jt]sx?$/;
const NOT_SOURCE = /^(\..*|node_modules|dist|build|coverage|e2e|cypress|playwright|fixtures|__fixtures__)$/;
const MAX_DIRECTORIES = 5000;

export interface Project {
  runner: RunnerName;
  testScript: string;
  /** The runner's own configuration. */
  config: ProjectFile | undefined;
  viteConfig: ProjectFile | undefined;
  /** One of the project's tests. The runner will also find and compile a spec that is named and placed like it. */
  sample: ProjectFile | undefined;
  hasSrc: boolean;
  hasTypeScript: boolean;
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
  const runner = chosen ?? chooseRunner(root, manifest, []);
  const sample = findTest(root);
  return {
    runner,
    testScript,
    config: configOf(root, runner, manifest),
    viteConfig: configOf(root, 'vite', manifest),
    sample: sample ? readText(root, sample) : undefined,
    hasSrc: entriesOf(root).some((entry) => entry.name === 'src' && entry.isDirectory()),
    hasTypeScript: existsSync(join(root, 'tsconfig.json')),
  };
}
