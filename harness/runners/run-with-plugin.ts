import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { InterleaveError } from '../trace/interleave-error';
import { readJsonLines } from './results-file';
import { type FileOutcome, keyOfFile, type Runner, type TestFile, type TestOutcome } from './runner';
import { describeTarget, type InstalledTarget } from './targets/target';
import { dataFile, PLAN_FILE, type PluginPlan, type Selection } from './worker-plugin';

const MAX_CRASHES = 50;
const MAX_OUTPUT = 3000;
const DECLARES_TESTS = /\b[fx]?(test|it)[.(]|[)`]\(/;

export interface SuiteRequest {
  runner: Runner;
  /** Without one, the project's own React is used. */
  target?: InstalledTarget;
  args: readonly string[];
  /** What the plugin saves stays here, and is read a file at a time. */
  scratch: string;
  selection: Selection;
  onProgress?(filesDone: number): void;
}

export interface TestWithData<Data> extends Pick<TestOutcome, 'line' | 'status'> {
  /** Its title, after those of its `describe` blocks. */
  name: string;
  failure?: string;
  /** Absent if the test never started. */
  data?: Data;
}

export interface FileWithData<Test> extends Omit<FileOutcome, 'tests'> {
  /** Reads the tests from disk: a suite's data may not fit in memory together. */
  read(): Test[];
}

const spaced = (name: string): string => name.replace(/\s+/g, ' ').trim();

/** For a test made by a helper, a runner gives a line of the helper's file. So the line where its title stands is preferred. */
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

/** Tests of one name are saved in the order in which the runner lists them. Of a retried test, the last attempt counts. */
function withData<Data>({ path, tests }: FileOutcome, saved: [string, Data][]): TestWithData<Data>[] {
  const source = existsSync(path) ? readFileSync(path, 'utf8').split('\n') : [];
  const queues = new Map<string, Data[]>();
  for (const [name, data] of saved) queues.set(spaced(name), [...(queues.get(spaced(name)) ?? []), data]);
  return tests.map(({ groups, title, status, failures, line, attempts }) => {
    const name = [...groups, title].join(' ');
    const own = status === 'skipped' ? [] : queues.get(spaced(name))?.splice(0, attempts || 1);
    const failure = status === 'failed' ? stripVTControlCharacters(failures.join('\n\n')) : undefined;
    return { name, line: lineOf([...groups, title], line, source), status, failure, data: own?.at(-1) };
  });
}

/** Runs the project's tests on one target under a plugin. A file that takes the runner down fails, and the rest go on. */
export async function runWithPlugin<Data>(
  { runner, target, args, scratch, selection, onProgress }: SuiteRequest,
  plugin: Pick<PluginPlan, 'module' | 'settings' | 'onLoop'>,
): Promise<FileWithData<TestWithData<Data>>[]> {
  const directory = mkdtempSync(join(scratch, 'run-'));
  const done = new Map<string, FileOutcome>();
  const cannotRun = (cause: string): InterleaveError =>
    new InterleaveError(`The tests could not be run${target ? ` on ${describeTarget(target)}` : ''}:\n${cause}`);

  /** Starts the runner on the files that have no outcome yet. Returns those in which it died, and its last words. */
  async function attempt(paths: string[] | undefined): Promise<[TestFile[], string]> {
    const passedOver = [...done.values()].map(({ project, path }) => ({ project, path }));
    const plan: PluginPlan = { ...plugin, ...selection, paths, done: passedOver };
    writeFileSync(join(directory, PLAN_FILE), JSON.stringify(plan));
    const { files, unfinished, problems, output } = await runner.run({
      target,
      args,
      quiet: true,
      env: { INTERLEAVE_PLUGIN: directory, FORCE_COLOR: undefined },
      onProgress: onProgress && ((more) => onProgress(done.size + more.length)),
    });
    for (const file of files) done.set(keyOfFile(file), file);
    const said = stripVTControlCharacters(output).trim().slice(-MAX_OUTPUT);
    if (problems.length > 0 || done.size + unfinished.length === 0)
      throw cannotRun(
        problems.join('\n') ||
          `${said || `${runner.name} found no tests.`}\n\nCorrect that, so that ${runner.name} runs by itself in this directory.`,
      );
    return [unfinished, said];
  }

  for (let crashes = 0; crashes < MAX_CRASHES; crashes++) {
    const [unfinished] = await attempt(selection.paths);
    if (unfinished.length === 0) {
      return [...done.values()].map((file) => ({
        ...file,
        error: file.error && stripVTControlCharacters(file.error),
        read: () => withData(file, readJsonLines<[string, Data]>(dataFile(directory, file))),
      }));
    }
    // What ended the process may have been left behind by an earlier file, so these get a process to themselves.
    for (const file of unfinished) rmSync(dataFile(directory, file), { force: true });
    const [guilty, said] = await attempt(unfinished.map(({ path }) => path));
    const thrown = said.match(/^\[?\w*Error\b.*/gm)?.at(-1);
    const error = `${runner.name}'s process ended while this file ran${thrown ? `: ${thrown}` : '.'}\n${said}`;
    for (const file of guilty) done.set(keyOfFile(file), { ...file, error, tests: [] });
  }
  throw cannotRun(
    `${runner.name}'s process ended early ${MAX_CRASHES} times. Run ${runner.name} by itself to see why.`,
  );
}
