import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join, sep } from 'node:path';
import type { Config } from '@jest/types';
import { anyJest } from '../../runners/jest/any-jest';
import { type FileOutcome, readJsonLines } from '../../runners/jest/outcome';
import { type JestResult, runJest, type TraceRecord } from '../../runners/jest/run-jest';
import { escapeRegExp } from '../../runners/jest/target-config';
import { describeTarget, type InstalledTarget } from '../../runners/targets/target';
import { InterleaveError } from '../../trace/interleave-error';
import type { Played } from './scenario-rows';
import type { ScenarioName } from './scenario-selection';
import {
  CATALOGUE_DIRECTORY,
  LOAD_FAILURE,
  OUTCOME_FILE,
  type Playlist,
  parseTitle,
  SPEC_SUFFIX,
} from './scenario-titles';

const PROGRESS_POLL_MS = 100;
/** Only a bound. Before a file's first scenario, its libraries may have to be installed. */
const TIMEOUT_MS = 10 * 60 * 1000;
const RACE_FILE = 'race.txt';

/** The catalogue, or a part of it, on one target. */
export interface Performance {
  target: InstalledTarget;
  mode: Playlist['mode'];
  /** Whether to end by finding a race. */
  race?: boolean;
}

function allTopics(): string[] {
  return readdirSync(CATALOGUE_DIRECTORY, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith(SPEC_SUFFIX))
    .map((path) => path.slice(0, -SPEC_SUFFIX.length).replaceAll(sep, '/'))
    .sort();
}

/** Each performance is a project of one Jest, so that a worker that has warmed up plays several. */
function projectFor(
  { target, mode, race }: Performance,
  topics: string[],
  directory: string,
): Config.InitialProjectOptions {
  const playlist: Playlist = { topics, mode, raceFile: race ? join(directory, RACE_FILE) : undefined };
  const variables = {
    INTERLEAVE_TARGET: JSON.stringify(target),
    INTERLEAVE_PLAYLIST: JSON.stringify(playlist),
    INTERLEAVE_SCHEDULING: mode,
    INTERLEAVE_TRACES: join(directory, 'traces'),
  };
  mkdirSync(variables.INTERLEAVE_TRACES, { recursive: true });
  return {
    // Jest keeps a resolver, and what that has found, for each id.
    id: `interleave-${mode}-${target.label}`,
    rootDir: __dirname,
    testRegex: 'playlist\\.js$',
    // Everything is compiled, and may be inside a node_modules, which Jest passes over unless told otherwise.
    testPathIgnorePatterns: [],
    haste: { retainAllFiles: true },
    transform: {},
    resolver: join(__dirname, 'scenario-resolver.js'),
    testEnvironment: join(__dirname, 'scenario-environment.js'),
    testEnvironmentOptions: { directory, variables },
  };
}

function readPlayed({ target, race }: Performance, directory: string, { problems, output }: JestResult): Played {
  const read = (name: string): string => readFileSync(join(directory, name), 'utf8');
  const file: FileOutcome | undefined = existsSync(join(directory, OUTCOME_FILE))
    ? JSON.parse(read(OUTCOME_FILE))
    : undefined;
  // A test outside every topic is the playlist's own.
  const broken = file?.tests.find(({ groups, status }) => groups.length === 0 && status === 'failed');
  if (!file || file.error || broken || problems.length > 0) {
    const cause = problems.join('\n') || file?.error || broken?.failures.join('\n') || output.trim();
    throw new InterleaveError(`The catalogue could not be played on ${describeTarget(target)}:\n${cause}`);
  }
  const traces = join(directory, 'traces');
  return {
    tests: file.tests.filter(({ groups }) => groups.length > 0),
    traces: readdirSync(traces).flatMap((name) => readJsonLines<TraceRecord>(join(traces, name))),
    race: race ? read(RACE_FILE) : undefined,
  };
}

async function perform(
  performances: readonly Performance[],
  topics: string[],
  ids: readonly string[] | undefined,
  onPlayed: (performance: Performance) => void,
): Promise<Played[]> {
  const jest = anyJest();
  const scratch = mkdtempSync(join(tmpdir(), 'interleave-'));
  const directoryOf = (index: number): string => join(scratch, String(index));
  const waiting = new Map(performances.entries());
  const notePlayed = (): void => {
    for (const [index, performance] of waiting) {
      if (existsSync(join(directoryOf(index), OUTCOME_FILE)) && waiting.delete(index)) onPlayed(performance);
    }
  };
  const poll = setInterval(notePlayed, PROGRESS_POLL_MS);
  try {
    const config: Config.InitialOptions = {
      rootDir: __dirname,
      projects: performances.map((performance, index) => projectFor(performance, topics, directoryOf(index))),
      reporters: [join(__dirname, 'scenario-reporter.js')],
      maxWorkers: Math.min(availableParallelism(), performances.length),
      testTimeout: TIMEOUT_MS,
      watchman: false,
    };
    // A file, as the whole would be too long for a command line on Windows.
    const configFile = join(scratch, 'jest.config.json');
    writeFileSync(configFile, JSON.stringify(config));
    const filter = ids ? ['--testNamePattern', ` (${[...ids, LOAD_FAILURE].map(escapeRegExp).join('|')})(: |$)`] : [];
    const result = await runJest({
      jest,
      args: ['--config', configFile, ...filter],
      quiet: true,
      // A production build of React has no warnings, and a token for the project's own test does not fit these.
      env: { NODE_ENV: 'test', INTERLEAVE_REPLAY: undefined },
    });
    notePlayed();
    return performances.map((performance, index) => readPlayed(performance, directoryOf(index), result));
  } finally {
    clearInterval(poll);
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** Loads every file of the catalogue and plays nothing. */
export async function listScenarios(target: InstalledTarget): Promise<ScenarioName[]> {
  const played = await perform([{ target, mode: 'play' }], allTopics(), [], () => {});
  return played.flatMap(({ tests }) =>
    tests.map(({ groups: [topic = ''], title }) => ({ topic, id: parseTitle(title).id })),
  );
}

/** Plays the `selected` scenarios, or all, with as many performances at a time as there are cores. */
export function playScenarios(
  performances: readonly Performance[],
  selected: readonly ScenarioName[] | undefined,
  onPlayed: (performance: Performance) => void,
): Promise<Played[]> {
  const topics = selected ? [...new Set(selected.map(({ topic }) => topic))] : allTopics();
  return perform(
    performances,
    topics,
    selected?.map(({ id }) => id),
    onPlayed,
  );
}
