import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join, sep } from 'node:path';
import type { Config } from '@jest/types';
import { InterleaveError } from '../errors/interleave-error';
import { anyJest } from '../hosts/jest/any-jest';
import { runJest } from '../hosts/jest/run-jest';
import { escapeRegExp } from '../hosts/jest/target-config';
import { describeTarget, type InstalledTarget } from '../targets/target';
import type { Played } from './scenario-rows';
import type { ScenarioName } from './scenario-selection';
import { CATALOGUE_DIRECTORY, LOAD_FAILURE, type Playlist, parseTitle, SPEC_SUFFIX } from './scenario-titles';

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

/** One Jest: the catalogue, or a part of it, on one target. */
export interface Performance {
  target: InstalledTarget;
  mode: 'play' | 'act';
  /** Whether to end by finding a race. */
  race?: boolean;
}

async function runCatalogue(target: InstalledTarget, playlist: Playlist, ids?: readonly string[]): Promise<Played> {
  const filter = ids ? ['--testNamePattern', ` (${[...ids, LOAD_FAILURE].map(escapeRegExp).join('|')})(: |$)`] : [];
  const { files, traces, problems, output } = await runJest({
    jest: anyJest(),
    target,
    args: ['--config', JSON.stringify(CONFIG), '--runInBand', ...filter],
    quiet: true,
    traces: true,
    env: {
      // A production build of React has no warnings, and does not say what it renders.
      NODE_ENV: 'test',
      INTERLEAVE_PLAYLIST: JSON.stringify(playlist),
      INTERLEAVE_SCHEDULING: playlist.mode === 'act' ? 'act' : undefined,
      // A token that is set for the project's own test does not fit these.
      INTERLEAVE_REPLAY: undefined,
    },
  });
  const file = files?.[0];
  // A test outside every topic is the playlist's own.
  const broken = file?.tests.find(({ groups, status }) => groups.length === 0 && status === 'failed');
  if (file && !file.error && !broken && problems.length === 0) {
    return { tests: file.tests.filter(({ groups }) => groups.length > 0), traces };
  }
  const cause = problems.join('\n') || file?.error || broken?.failures.join('\n') || output.trim();
  throw new InterleaveError(`The catalogue could not be played on ${describeTarget(target)}:\n${cause}`);
}

async function runWithRace(target: InstalledTarget, playlist: Playlist): Promise<Played> {
  const scratch = mkdtempSync(join(tmpdir(), 'interleave-'));
  const raceFile = join(scratch, 'race.txt');
  try {
    const played = await runCatalogue(target, { ...playlist, raceFile });
    return { ...played, race: readFileSync(raceFile, 'utf8') };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** Loads every file of the catalogue and plays nothing. */
export async function listScenarios(target: InstalledTarget): Promise<ScenarioName[]> {
  const { tests } = await runCatalogue(target, { topics: allTopics(), mode: 'list' }, []);
  return tests.map(({ groups: [topic = ''], title }) => ({ topic, id: parseTitle(title).id }));
}

/** Plays the `selected` scenarios, or all, with as many performances at a time as there are cores. */
export async function playScenarios(
  performances: readonly Performance[],
  selected: readonly ScenarioName[] | undefined,
  onPlayed: (performance: Performance) => void,
): Promise<Played[]> {
  const topics = selected ? [...new Set(selected.map(({ topic }) => topic))] : allTopics();
  const ids = selected?.map(({ id }) => id);
  const waiting = [...performances.entries()];
  const played: Played[] = [];
  const playWaiting = async (): Promise<void> => {
    try {
      for (let next = waiting.shift(); next; next = waiting.shift()) {
        const { target, mode, race } = next[1];
        played[next[0]] = await (race
          ? runWithRace(target, { topics, mode })
          : runCatalogue(target, { topics, mode }, ids));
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
