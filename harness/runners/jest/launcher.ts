// The program that runs Jest: `node launcher.js <Jest's package.json> [jest arguments]`.
import type { ChildProcess } from 'node:child_process';
import { subscribe } from 'node:diagnostics_channel';
import { createRequire } from 'node:module';
import type { Config } from '@jest/types';
import { STOP_SIGNALS } from '../child';
import type { InstalledTarget } from '../targets/target';
import { readPlan } from '../watcher';
import { reactScripts } from './react-scripts';
import JournalReporter from './reporter';
import { withTarget } from './target-config';
import { forWatching, withWatcher } from './watch-config';

interface Configs {
  configs: Config.ProjectConfig[];
  globalConfig: Config.GlobalConfig;
}

function amended(read: Configs): Configs {
  const target: InstalledTarget | null = JSON.parse(process.env.INTERLEAVE_TARGET ?? 'null');
  const plan = readPlan();
  const configs = read.configs
    .map((config) => (target ? withTarget(config, target) : config))
    .map((config, index) => (plan ? withWatcher(config, index, plan) : config));
  const globalConfig = plan ? forWatching(read.globalConfig, plan) : read.globalConfig;
  const reporters: Config.ReporterConfig[] = [
    ...(globalConfig.reporters ?? [['default', {}]]),
    [require.resolve('./reporter'), {}],
  ];
  JournalReporter.projects = configs;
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

/** A worker that is busy outlives a Jest that is killed. With no worker, the default handler is left to act. */
function stopWorkersOnSignal(): void {
  const workers: ChildProcess[] = [];
  subscribe('child_process', (message) => {
    if (workers.push((message as { process: ChildProcess }).process) > 1) return;
    for (const signal of STOP_SIGNALS) {
      process.once(signal, () => {
        for (const worker of workers) worker.kill('SIGKILL');
        process.kill(process.pid, signal);
      });
    }
  });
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
if (app) require(app[0]);
else fromJest('jest-cli').run(args);
