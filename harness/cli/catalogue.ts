import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join, sep } from 'node:path';
import type { Config } from '@jest/types';
import { InterleaveError } from '../errors/interleave-error';
import { anyJest } from '../hosts/jest/any-jest';
import { runJest } from '../hosts/jest/run-jest';
import { escapeRegExp } from '../hosts/jest/target-config';
import { describeTarget, type InstalledTarget } from '../targets/target';
import type { Played } from './scenario-rows';
import type { ScenarioName } from './scenario-selection';
import { CATALOGUE_DIRECTORY, LOAD_FAILURE, parseTitle, SPEC_SUFFIX } from './scenario-titles';

/** Everything is compiled, and may be inside a node_modules, which Jest passes over unless told otherwise. */
const CONFIG: Config.InitialOptions = {
  rootDir: __dirname,
  testRegex: 'playlist\\.js$',
  testPathIgnorePatterns: [],
  haste: { retainAllFiles: true },
  testEnvironment: join(__dirname, '..', 'hosts', 'jest', 'environment.js'),
  transform: {},
  watchman: false,
  reporters: ['summary'],
};

function allTopics(): string[] {
  return readdirSync(CATALOGUE_DIRECTORY, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith(SPEC_SUFFIX))
    .map((path) => path.slice(0, -SPEC_SUFFIX.length).replaceAll(sep, '/'))
    .sort();
}

async function runCatalogue(
  target: InstalledTarget,
  topics: readonly string[],
  ids?: readonly string[],
): Promise<Played> {
  const filter = ids ? ['--testNamePattern', ` (${[...ids, LOAD_FAILURE].map(escapeRegExp).join('|')})(: |$)`] : [];
  const { files, traces, problems, output } = await runJest({
    jest: anyJest(),
    target,
    args: ['--config', JSON.stringify(CONFIG), '--runInBand', ...filter],
    quiet: true,
    traces: true,
    // A production build of React has no warnings, and does not say what it renders.
    env: { NODE_ENV: 'test', INTERLEAVE_TOPICS: JSON.stringify(topics) },
  });
  const playlist = files?.[0];
  if (playlist && !playlist.error && problems.length === 0) return { tests: playlist.tests, traces };
  const cause = problems.join('\n') || playlist?.error || output.trim();
  throw new InterleaveError(`The catalogue could not be played on ${describeTarget(target)}:\n${cause}`);
}

/** Loads every file of the catalogue and plays nothing. */
export async function listScenarios(target: InstalledTarget): Promise<ScenarioName[]> {
  const { tests } = await runCatalogue(target, allTopics(), []);
  return tests.map(({ groups: [topic = ''], title }) => ({ topic, id: parseTitle(title).id }));
}

/** Plays the `selected` scenarios, or all, with as many targets at a time as there are cores. */
export async function playScenarios(
  targets: readonly InstalledTarget[],
  selected: readonly ScenarioName[] | undefined,
  onPlayed: (target: InstalledTarget) => void,
): Promise<Played[]> {
  const topics = selected ? [...new Set(selected.map(({ topic }) => topic))] : allTopics();
  const ids = selected?.map(({ id }) => id);
  const waiting = [...targets.entries()];
  const played: Played[] = [];
  const playWaiting = async (): Promise<void> => {
    try {
      for (let next = waiting.shift(); next; next = waiting.shift()) {
        played[next[0]] = await runCatalogue(next[1], topics, ids);
        onPlayed(next[1]);
      }
    } finally {
      // After an error, the others start nothing more.
      waiting.length = 0;
    }
  };
  // Every Jest has ended by the time that an error is passed on.
  for (const lane of await Promise.allSettled(Array.from({ length: availableParallelism() }, playWaiting))) {
    if (lane.status === 'rejected') throw lane.reason;
  }
  return played;
}
