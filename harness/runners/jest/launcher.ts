// The program that runs Jest: `node launcher.js <Jest's package.json> [jest arguments]`.
import { createRequire } from 'node:module';
import type { Config } from '@jest/types';
import { readAppPlan } from '../app/plan';
import { stopWorkersOnSignal } from '../child';
import { hasSelectedDigest, type Selection } from '../selection';
import { readShard } from '../shards';
import { chosenTarget } from '../targets/target';
import { readPlan } from '../worker-plugin';
import { withAppSpec } from './app-config';
import { forPlugin, readOnly, withPlugin } from './plugin-config';
import { reactScripts } from './react-scripts';
import ResultsReporter from './reporter';
import { withTarget } from './target-config';

interface Configs {
  configs: Config.ProjectConfig[];
  globalConfig: Config.GlobalConfig;
}

function forShard(config: Config.GlobalConfig): Config.GlobalConfig {
  const shard = readShard();
  if (!shard) return config;
  const maxWorkers = Math.min(config.maxWorkers, shard.workers);
  return { ...(shard.isShown ? config : readOnly(config)), maxWorkers, updateSnapshot: 'none' };
}

function amended(given: Configs): Configs {
  const appPlan = readAppPlan();
  const read = appPlan ? { ...given, ...withAppSpec(given, appPlan) } : given;
  const target = chosenTarget();
  const plan = readPlan();
  const configs = read.configs
    .map((config) => (target ? withTarget(config, target) : config))
    .map((config, index) => (plan ? withPlugin(config, index, plan) : config));
  const globalConfig = plan ? forPlugin(read.globalConfig, plan) : forShard(read.globalConfig);
  const reporters: Config.ReporterConfig[] = [
    ...(globalConfig.reporters ?? [['default', {}]]),
    [require.resolve('./reporter'), {}],
  ];
  ResultsReporter.projects = configs;
  return { ...read, configs, globalConfig: Object.freeze({ ...globalConfig, reporters }) };
}

/**
 * Amends the configuration after Jest has read it. The `--resolver` and `--reporters` options would replace the
 * project's own, and each of its `projects` may have a different one.
 */
function amendConfigs(jestConfig: { readConfigs(...args: unknown[]): Configs | Promise<Configs> }): void {
  const { readConfigs } = jestConfig;
  // In strict mode this throws on a Jest whose export is read-only, so tests never run on the wrong React.
  jestConfig.readConfigs = (...args) => {
    const read = readConfigs(...args);
    // Jest 24 reads its configuration synchronously.
    return 'then' in read ? read.then(amended) : amended(read);
  };
}

/** Jest's options select files by patterns for their paths, and a token has only the digest of a path. */
function selectByDigest({ SearchSource }: typeof import('@jest/core'), selection: Selection): void {
  const { getTestPaths } = SearchSource.prototype;
  SearchSource.prototype.getTestPaths = async function (...args) {
    const found = await getTestPaths.apply(this, args);
    return { ...found, tests: found.tests.filter(({ path }) => hasSelectedDigest(selection, path)) };
  };
}

const [manifest = '', ...args] = process.argv.slice(2);
const app = reactScripts(process.cwd(), args);
const fromJest = createRequire(app ? createRequire(app[0]).resolve('jest/package.json') : manifest);
const fromCore = createRequire(fromJest.resolve('@jest/core'));
// Some presets and configurations read Jest's arguments for themselves.
process.argv = [process.execPath, ...(app ?? [fromJest.resolve('./bin/jest.js'), ...args])];
process.env.NODE_ENV ??= 'test';
stopWorkersOnSignal();
amendConfigs(fromCore('jest-config'));
const selection = readPlan();
if (selection?.digests) selectByDigest(fromJest('@jest/core'), selection);
if (app) require(app[0]);
else fromJest('jest-cli').run(args);
