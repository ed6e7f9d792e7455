import { createHash } from 'node:crypto';
import { existsSync, realpathSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { CHANNEL_DIRECTORY } from '../channel';
import { posix } from '../patterns';
import { redirectTo } from '../targets/redirect';
import type { InstalledTarget } from '../targets/target';
import type { InNode } from './api';
import { importerIn } from './node-redirect';

/** Vite's plugin container. A plugin could not be added to the projects that have a configuration of their own. */
interface PluginContainer {
  resolveId(id: string, importer?: string, options?: object): Promise<{ id: string } | null>;
}

/** A module in the run's scratch directory. Its name follows from its text, and so it is written once. */
export function writeModule(source: string): string {
  const name = `interleave-${createHash('sha256').update(source).digest('hex').slice(0, 16)}.mjs`;
  const path = join(realpathSync(CHANNEL_DIRECTORY as string), name);
  if (!existsSync(path)) writeFileSync(path, source);
  return posix(path);
}

/** Vite would refuse the whole importer, though it may never make the import, and Vitest would hide the reason. */
function orFailing(resolve: () => string | undefined): string | undefined {
  try {
    return resolve();
  } catch (error) {
    return writeModule(`throw new Error(${JSON.stringify((error as Error).message)});\n`);
  }
}

/** Vite 5 has no environments, and resolves everything in the server itself. */
export function environmentsOf({
  vite,
}: InNode.TestProject): { pluginContainer: PluginContainer; depsOptimizer?: unknown }[] {
  return Object.values(vite.environments ?? [vite]);
}

function redirectVite(container: PluginContainer, target: InstalledTarget, root: string, prebundles: boolean): void {
  const { correct, redirect } = redirectTo(target);
  const resolveId = container.resolveId.bind(container);
  container.resolveId = async (id, file, options) => {
    const importer = importerIn(file && isAbsolute(file) ? dirname(file) : root, root);
    // The project's aliases come first: one may lead to another package, such as preact/compat. A scan passes over
    // prebundled libraries, which have the project's React inside them.
    const own = await resolveId(id, file, prebundles ? { ...options, scan: true } : options).catch(
      (error: Error) => error,
    );
    const found = own instanceof Error ? undefined : own?.id;
    const isAliased = found && !posix(found).includes(`/node_modules/${id.split('/')[0]}/`);
    const isBare = !isAliased && !/^[./\0]/.test(id);
    const path = orFailing(() => (isBare ? redirect(id, importer) : undefined) ?? (found && correct(found, importer)));
    if (path && path !== found) return { id: posix(path) };
    if (own instanceof Error) throw own;
    return own;
  };
}

/**
 * Vitest leaves a file in `node_modules` to Node, which would run it only once in a worker, so this one is written
 * elsewhere. It steps out of the pools' sandbox, in which `node:module` is an imitation.
 */
function writeSetup(root: string, index: number): string {
  const worker = JSON.stringify(require.resolve('./worker'));
  const source = `import * as vitest from 'vitest';
import { createRequire } from 'node:module';
const outside = (process.getBuiltinModule?.('module').createRequire ?? createRequire)(${worker});
const importModule = (name) => import(/* @vite-ignore */ name);
await outside(${worker}).setUp({ vitest, global: globalThis, createRequire, importModule }, ${JSON.stringify(root)}, ${index});
`;
  return writeModule(source);
}

/** Changes one of Vitest's projects so that it runs on `target`: here for what Vite loads, and in each worker for Node. */
export function redirectProject(target: InstalledTarget, project: InNode.TestProject): void {
  for (const { pluginContainer, depsOptimizer } of environmentsOf(project))
    redirectVite(pluginContainer, target, project.config.root, depsOptimizer !== undefined);
  project.vite.config.server.fs.allow.push(posix(dirname(target.directory)));
}

/** Has `worker.ts` run before each of the project's test files. */
export function addSetup({ vite, config }: InNode.TestProject, index: number): void {
  const setup = writeSetup(config.root, index);
  vite.config.server.fs.allow.push(dirname(setup), posix(join(__dirname, '..')));
  // After the plugin's own, which installs the host and loads no React.
  const place = config.setupFiles.findIndex((file) => /\/runners\/vitest\/setup\.mjs$/.test(file)) + 1;
  config.setupFiles = config.setupFiles.toSpliced(place, 0, setup);
  config.sequence.setupFiles = 'list';
}
