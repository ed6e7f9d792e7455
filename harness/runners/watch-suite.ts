import { existsSync, mkdtempSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { PlayedFile, PlayedTest } from '../../suite/upgrade/played';
import type { Recording } from '../../suite/upgrade/recording';
import { InterleaveError } from '../../trace/interleave-error';
import { describeTarget, type InstalledTarget } from '../targets/target';
import type { FileOutcome } from './outcome';
import {
  addToJournal,
  forgetRecordings,
  readJournal,
  readRecordings,
  type Selection,
  type TestFile,
  writeSelection,
} from './recordings';
import { runJest } from './run-jest';

const MAX_CRASHES = 50;
const MAX_OUTPUT = 3000;
const PROGRESS_MS = 1000;
const DECLARES_TESTS = /\b[fx]?(test|it)[.(]|[)`]\(/;

export interface SuiteRequest {
  jest: string;
  target: InstalledTarget;
  args: readonly string[];
  /** Recordings stay here, and are read a file at a time. */
  scratch: string;
  selection: Selection;
  onProgress?(filesDone: number): void;
}

const spaced = (name: string): string => name.replace(/\s+/g, ' ').trim();

/** For a test made by a helper, Jest gives a line of the helper's file. So the line where its title stands is preferred. */
function lineOf(titles: string[], reported: number | undefined, source: readonly string[]): number | undefined {
  const holds = (title: string, line: string): boolean =>
    ["'", '"', '`'].some((mark) => line.includes(mark + title + mark));
  const onlyLine = (title = ''): number | undefined => {
    const lines = source.flatMap((line, index) => (holds(title, line) ? [index + 1] : []));
    return lines.length === 1 ? lines[0] : undefined;
  };
  const [title = '', group] = titles.toReversed();
  const there = reported ? source.slice(reported - 1, reported + 1) : [];
  if (there.some((line) => holds(title, line))) return reported;
  return (
    onlyLine(title) ??
    (DECLARES_TESTS.test(there[0] ?? '') ? reported : ((group ? onlyLine(group) : undefined) ?? reported))
  );
}

/** Tests of one name are recorded in the order in which Jest lists them. Of a retried test, the last attempt counts. */
function withRecordings({ path, tests }: FileOutcome, recordings: Recording[]): PlayedTest[] {
  const source = existsSync(path) ? readFileSync(path, 'utf8').split('\n') : [];
  const queues = new Map<string, Recording[]>();
  for (const recording of recordings) {
    const name = spaced(recording.name);
    queues.set(name, [...(queues.get(name) ?? []), recording]);
  }
  return tests.map(({ groups, title, status, failures, line, attempts }) => {
    const name = [...groups, title].join(' ');
    const own = status === 'skipped' ? [] : queues.get(spaced(name))?.splice(0, attempts || 1);
    const failure = status === 'failed' ? stripVTControlCharacters(failures.join('\n\n')) : undefined;
    return { name, line: lineOf([...groups, title], line, source), status, failure, parts: own?.at(-1)?.parts ?? [] };
  });
}

/** Starts Jest on the selected files that have no outcome yet. Returns those in which it died, and its last words. */
async function attempt(request: SuiteRequest, directory: string, only?: string[]): Promise<[TestFile[], string]> {
  const { jest, target, args, selection } = request;
  const done = readJournal(directory).flatMap(({ outcome, ...file }) => (outcome ? [file] : []));
  writeSelection(directory, { ...selection, paths: only ?? selection.paths, done });
  const env = { INTERLEAVE_RECORDINGS: directory, FORCE_COLOR: undefined };
  const { problems, output } = await runJest({ jest, target, args, quiet: true, env });
  const journal = readJournal(directory);
  const said = stripVTControlCharacters(output).trim().slice(-MAX_OUTPUT);
  if (problems.length > 0 || journal.length === 0)
    throw cannotRun(target, problems.join('\n') || said || 'Jest found no tests.');
  return [journal.filter(({ outcome }) => !outcome), said];
}

function cannotRun(target: InstalledTarget, cause: string): InterleaveError {
  return new InterleaveError(`The tests could not be run on ${describeTarget(target)}:\n${cause}`);
}

async function runToTheEnd(request: SuiteRequest, directory: string): Promise<void> {
  for (let crashes = 0; crashes < MAX_CRASHES; crashes++) {
    const [unfinished] = await attempt(request, directory);
    if (unfinished.length === 0) return;
    // What ended the process may have been left behind by an earlier file, so these get a process to themselves.
    for (const file of unfinished) forgetRecordings(directory, file);
    const [guilty, said] = await attempt(
      request,
      directory,
      unfinished.map(({ path }) => path),
    );
    const thrown = said.match(/^\[?\w*Error\b.*/gm)?.at(-1);
    const error = `Jest's process ended while this file ran${thrown ? `: ${thrown}` : '.'}\n${said}`;
    for (const file of guilty) addToJournal(directory, { ...file, outcome: { path: file.path, error, tests: [] } });
  }
  throw cannotRun(request.target, `Jest's process ended early ${MAX_CRASHES} times. Run Jest by itself to see why.`);
}

/** Runs the project's tests on one target under the recorder. A file that takes Jest down fails, and the rest go on. */
export async function recordSuite(request: SuiteRequest): Promise<PlayedFile[]> {
  const { onProgress } = request;
  const directory = mkdtempSync(join(request.scratch, 'run-'));
  const countDone = (): number => readJournal(directory).filter(({ outcome }) => outcome).length;
  const timer = onProgress && setInterval(() => onProgress(countDone()), PROGRESS_MS);
  try {
    await runToTheEnd(request, directory);
  } finally {
    clearInterval(timer);
  }
  return readJournal(directory).flatMap(({ outcome, ...file }) => {
    if (!outcome) return [];
    const read = (): PlayedTest[] => withRecordings(outcome, readRecordings(directory, file.project, file.path));
    return [{ ...file, error: outcome.error && stripVTControlCharacters(outcome.error), read }];
  });
}
