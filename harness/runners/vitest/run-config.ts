import { InterleaveError } from '../../trace/interleave-error';
import { keyOfFile } from '../runner';
import { hasSelectedDigest } from '../selection';
import { readShard } from '../shards';
import { chosenTarget } from '../targets/target';
import type { PluginPlan } from '../worker-plugin';
import type { InNode } from './api';

/** With these options every test runs, and nothing is written into the project: no coverage, no report of its reporters. */
export const READ_ONLY = {
  bail: 0,
  cache: false as const,
  coverage: { enabled: false },
  typecheck: { enabled: false },
  reporter: ['dot'],
  outputFile: undefined,
};

/** Options that outrank the project's configuration. */
export function overrides(options: InNode.CliOptions, major: number, plan: PluginPlan | undefined): object {
  // That cache keeps each import as it was resolved, and would carry one target's React into any later run.
  const uncached =
    major >= 5 ? { fsModuleCache: false } : { experimental: { ...options.experimental, fsModuleCache: false } };
  return {
    ...(chosenTarget() && uncached),
    ...((plan || readShard()?.isShown === false) && READ_ONLY),
    ...(plan && { includeTaskLocation: true }),
    ...(plan?.paths && { shard: undefined, related: undefined, changed: undefined }),
    // Vitest 5 joins a test's titles with `>`.
    ...(plan?.pattern && { testNamePattern: plan.pattern.replaceAll(' ', ' (?:> )?') }),
  };
}

/** A plugin has to see each React load, so no test file may inherit one. Vitest 3 has these settings for each pool. */
function isolate(config: InNode.ResolvedConfig): void {
  config.isolate = true;
  for (const pool of Object.values<Record<string, unknown>>(Reflect.get(config, 'poolOptions') ?? {})) {
    if (pool.singleFork || pool.singleThread)
      Object.assign(pool, { minForks: 1, maxForks: 1, minThreads: 1, maxThreads: 1 });
    Object.assign(pool, { isolate: true, singleFork: false, singleThread: false });
  }
}

export function amendConfigs(vitest: InNode.Vitest, plan: PluginPlan | undefined): void {
  const shard = readShard();
  for (const { config } of [vitest, ...vitest.projects]) {
    if (plan || shard) config.snapshotOptions.updateSnapshot = 'none';
    if (shard)
      Object.assign(config, { maxWorkers: Math.min(config.maxWorkers || shard.workers, shard.workers), minWorkers: 1 });
    if (plan) isolate(config);
  }
}

/** Vitest's filters match parts of paths, and cannot leave out a file in one project alone. */
export function selectFiles(vitest: InNode.Vitest, plan: PluginPlan | undefined, hasTarget: boolean): void {
  const finder: Pick<InNode.Vitest, 'getRelevantTestSpecifications'> = Reflect.get(vitest, 'specifications');
  const find = finder.getRelevantTestSpecifications.bind(finder);
  const done = new Set(plan?.done.map(keyOfFile));
  const isWanted = ({ project, moduleId: path }: InNode.TestSpecification): boolean =>
    (plan?.paths?.includes(path) ?? true) &&
    hasSelectedDigest(plan ?? {}, path) &&
    !done.has(keyOfFile({ project: vitest.projects.indexOf(project), path }));
  finder.getRelevantTestSpecifications = async (...args) => {
    const files = (await find(...args)).filter(isWanted);
    if (hasTarget && files.some(({ project }) => project.config.browser.enabled)) {
      throw new InterleaveError(
        "Vitest's browser mode cannot run its tests on another React. Choose the other projects with --project, or add --browser.enabled=false.",
      );
    }
    return files;
  };
}
