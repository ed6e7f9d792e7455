// The program that runs Vitest: `node launcher.js <Vitest's package.json> [vitest arguments]`.
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { isInterleaveError } from '../../trace/interleave-error';
import { readAppPlan } from '../app/plan';
import { stopWorkersOnSignal } from '../child';
import { addResult } from '../results-file';
import { chosenTarget } from '../targets/target';
import { readPlan } from '../worker-plugin';
import type { InNode } from './api';
import { appPlugins } from './app-config';
import { readArguments } from './arguments';
import { putOnLoop } from './on-loop';
import { ResultsReporter } from './reporter';
import { amendConfigs, overrides, READ_ONLY, selectFiles } from './run-config';
import { addSetup, redirectProject } from './target-config';

/** Private members that Vitest 3.2 to 5 all have. */
interface Internals {
  reporters: unknown[];
  /** In watch mode, a change of the configuration starts all anew. */
  onAfterSetServer(listener: () => Promise<void>): void;
}

async function main([manifest = '', ...args]: string[]): Promise<void> {
  const fromVitest = createRequire(manifest);
  process.argv = [process.execPath, fromVitest.resolve(manifest.replace(/package\.json$/, 'vitest.mjs')), ...args];
  Object.assign(process.env, { TEST: 'true', VITEST: 'true', NODE_ENV: process.env.NODE_ENV ?? 'test' });
  const api: typeof InNode = await import(pathToFileURL(fromVitest.resolve('vitest/node')).href);
  const [filters, options] = readArguments(api, args);
  const [target, plan] = [chosenTarget(), readPlan()];
  const major = Number.parseInt(api.version, 10);
  const appPlan = readAppPlan();
  // The environment cannot find out which Vitest this is if it is not the project's own.
  process.env.INTERLEAVE_VITEST_VERSION = api.version;
  const vitest = await api.createVitest(
    'test',
    { ...options, ...overrides(options, major, plan), ...(appPlan && READ_ONLY) },
    appPlan && { plugins: appPlugins(appPlan, manifest) as never[] },
  );
  const internals = vitest as unknown as Internals;

  // Options would replace the project's own reporters and set-up files, and would not reach each of its `projects`.
  async function start(): Promise<void> {
    amendConfigs(vitest, plan);
    for (const [index, project] of vitest.projects.entries()) {
      if (plan?.onLoop) putOnLoop(project);
      if (target) redirectProject(target, project);
      if (target || plan) addSetup(project, index);
    }
    selectFiles(vitest, plan, target !== undefined);
    internals.reporters.push(new ResultsReporter(vitest, plan !== undefined));
    await vitest.start(plan?.paths ?? filters).catch((error) => {
      process.exitCode = 1;
      // Vitest has already printed that it found no test file.
      if (error?.code !== 'VITEST_FILES_NOT_FOUND') throw error;
    });
  }

  internals.onAfterSetServer(start);
  if (vitest.config.watch && process.stdin.isTTY) api.registerConsoleShortcuts(vitest, process.stdin, process.stdout);
  await start();
  if (!vitest.shouldKeepServer()) await vitest.exit();
}

stopWorkersOnSignal();
main(process.argv.slice(2)).catch((error) => {
  if (isInterleaveError(error)) addResult({ problem: error.message });
  else console.error(error);
  process.exit(1);
});
