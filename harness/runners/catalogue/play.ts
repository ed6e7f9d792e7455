import { writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { Config } from '@jest/types';
import { InterleaveError } from '../../trace/interleave-error';
import { Channel } from '../channel';
import { jestAt } from '../jest/jest';
import { escapeRegExp } from '../patterns';
import { withScratch } from '../results-file';
import type { FileOutcome, RunnerResult, TestOutcome } from '../runner';
import { describeTarget, type InstalledTarget } from '../targets/target';
import { anyJest } from './any-jest';
import { type CatalogueMessage, type CataloguePlan, LOAD_FAILURE, type TraceRecord } from './plan';

/** This is long because a file's libraries may have to be installed before its first scenario. */
const TIMEOUT_MS = 10 * 60 * 1000;

/** The catalogue, or a part of it, on one target. */
export type CatalogueRun = Pick<CataloguePlan, 'mode' | 'race'> & { target: InstalledTarget };

/** The results of one `CatalogueRun`. A test's outermost group is its topic. */
export interface CatalogueResult {
  tests: TestOutcome[];
  traces: TraceRecord[];
  /** The report of the race that was found live, if one was asked for. */
  race?: string;
}

/** Each run is a project of one Jest, so that a worker that has warmed up plays several. */
function projectFor({ target, ...plan }: CatalogueRun & CataloguePlan): Config.InitialProjectOptions {
  const variables = { INTERLEAVE_TARGET: JSON.stringify(target), INTERLEAVE_CATALOGUE: JSON.stringify(plan) };
  return {
    // Jest keeps a resolver, and what that has found, for each id.
    id: `interleave-${plan.mode}-${target.label}`,
    rootDir: __dirname,
    testRegex: 'test-file\\.js$',
    // Everything is compiled, and may be inside a node_modules, which Jest passes over unless told otherwise.
    testPathIgnorePatterns: [],
    haste: { retainAllFiles: true },
    transform: {},
    resolver: join(__dirname, 'resolver.js'),
    testEnvironment: join(__dirname, 'environment.js'),
    testEnvironmentOptions: { variables },
  };
}

function readResult(
  { target }: CatalogueRun,
  index: number,
  result: RunnerResult,
  messages: CatalogueMessage[],
): CatalogueResult {
  const { files, problems, output } = result;
  const file = files.find(({ project }) => project === index);
  // A test outside every topic is the test file's own.
  const broken = file?.tests.find(({ groups, status }) => groups.length === 0 && status === 'failed');
  if (!file || file.error || broken || problems.length > 0) {
    const cause = problems.join('\n') || file?.error || broken?.failures.join('\n') || output.trim();
    throw new InterleaveError(`The catalogue could not be played on ${describeTarget(target)}:\n${cause}`);
  }
  return {
    tests: file.tests.filter(({ groups }) => groups.length > 0),
    traces: messages.filter((message) => typeof message !== 'string'),
    race: messages.find((message) => typeof message === 'string'),
  };
}

/** Plays the scenarios of these `ids`, or all, with as many runs at a time as there are cores. */
export function runCatalogue(
  runs: readonly CatalogueRun[],
  files: CataloguePlan['files'],
  ids: readonly string[] | undefined,
  onPlayed: (run: CatalogueRun) => void,
): Promise<CatalogueResult[]> {
  return withScratch(async (scratch) => {
    const plans = runs.map((each, index) => ({ ...each, files, topic: `catalogue ${index}` }));
    const waiting = new Set(runs.keys());
    const onProgress = (done: readonly FileOutcome[]): void => {
      for (const { project } of done) if (waiting.delete(project)) onPlayed(runs[project] as CatalogueRun);
    };
    const config: Config.InitialOptions = {
      rootDir: __dirname,
      projects: plans.map(projectFor),
      reporters: [],
      maxWorkers: Math.min(availableParallelism(), runs.length),
      testTimeout: TIMEOUT_MS,
      watchman: false,
    };
    // The configuration goes into a file, since it would be too long for a command line on Windows.
    const configFile = join(scratch, 'jest.config.json');
    writeFileSync(configFile, JSON.stringify(config));
    const filter = ids ? ['--testNamePattern', ` (${[...ids, LOAD_FAILURE].map(escapeRegExp).join('|')})(: |$)`] : [];
    const result = await jestAt(anyJest()).run({
      args: ['--config', configFile, ...filter],
      quiet: true,
      // A production build of React has no warnings, and a token for the project's own test does not fit these.
      env: { NODE_ENV: 'test', INTERLEAVE_REPLAY: undefined },
      channelDirectory: scratch,
      onProgress,
    });
    onProgress(result.files);
    return plans.map((plan, index) =>
      readResult(plan, index, result, new Channel<CatalogueMessage>(plan.topic, scratch).read()),
    );
  });
}
