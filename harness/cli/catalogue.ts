import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { Config } from '@jest/types';
import { InterleaveError } from '../errors/interleave-error';
import { findJest, runJest } from '../hosts/jest/run-jest';
import { escapeRegExp } from '../hosts/jest/target-config';
import { describeTarget, type InstalledTarget } from '../targets/target';
import type { Played } from './scenario-rows';
import type { ScenarioName } from './scenario-selection';
import { parseTitle } from './scenario-titles';

const MATCHES_NO_TEST = '(?!)';

/** The scenarios are compiled, and may be inside a node_modules, which Jest passes over unless told otherwise. */
const CONFIG: Config.InitialOptions = {
  rootDir: join(__dirname, '..', '..', 'scenarios'),
  testRegex: '\\.spec\\.js$',
  testPathIgnorePatterns: [],
  haste: { retainAllFiles: true },
  testEnvironment: join(__dirname, '..', 'hosts', 'jest', 'environment.js'),
  transform: {},
  watchman: false,
  reporters: ['summary'],
};

async function runCatalogue(target: InstalledTarget, args: readonly string[]): Promise<Played> {
  const { files, traces, problems, output } = await runJest({
    jest: findJest(__dirname, process.cwd()),
    target,
    args: ['--config', JSON.stringify(CONFIG), ...args],
    quiet: true,
    traces: true,
    // A production build of React has no warnings, and does not say what it renders.
    env: { NODE_ENV: 'test' },
  });
  if (files && problems.length === 0) return { files, traces };
  const cause = problems.join('\n') || output.trim();
  throw new InterleaveError(`The catalogue could not be played on ${describeTarget(target)}:\n${cause}`);
}

/** Loads every file of the catalogue and plays nothing. */
export async function listScenarios(target: InstalledTarget): Promise<ScenarioName[]> {
  const { files } = await runCatalogue(target, ['--runInBand', '--testNamePattern', MATCHES_NO_TEST]);
  const broken = files.find(({ error }) => error);
  if (broken) throw new InterleaveError(`${broken.path} does not load on ${describeTarget(target)}:\n${broken.error}`);
  return files.flatMap(({ path, tests }) => tests.map(({ title }) => ({ path, id: parseTitle(title).id })));
}

function filterArgs(selected: readonly ScenarioName[]): string[] {
  const ids = selected.map(({ id }) => escapeRegExp(id)).join('|');
  return ['--testNamePattern', `(^| )(${ids})(: |$)`, '--runTestsByPath', ...new Set(selected.map(({ path }) => path))];
}

/** Plays the `selected` scenarios, or all, with as many targets at a time as there are cores. */
export async function playScenarios(
  targets: readonly InstalledTarget[],
  selected: readonly ScenarioName[] | undefined,
  onPlayed: (target: InstalledTarget) => void,
): Promise<Played[]> {
  const cores = availableParallelism();
  const args = [
    `--maxWorkers=${Math.max(1, Math.floor(cores / targets.length))}`,
    ...(selected ? filterArgs(selected) : []),
  ];
  const waiting = [...targets.entries()];
  const played: Played[] = [];
  const playWaiting = async (): Promise<void> => {
    try {
      for (let next = waiting.shift(); next; next = waiting.shift()) {
        played[next[0]] = await runCatalogue(next[1], args);
        onPlayed(next[1]);
      }
    } finally {
      // After an error, the others start nothing more.
      waiting.length = 0;
    }
  };
  // Every Jest has ended by the time that an error is passed on.
  for (const lane of await Promise.allSettled(Array.from({ length: cores }, playWaiting))) {
    if (lane.status === 'rejected') throw lane.reason;
  }
  return played;
}
