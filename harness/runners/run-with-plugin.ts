import { existsSync, mkdtempSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { InterleaveError } from '../trace/interleave-error';
import { Channel } from './channel';
import { endOfOutput } from './end-of-output';
import { FILE_HANGS, FileLog, type TestFileHistory } from './file-log';
import { type FileOutcome, keyOfFile, type Runner, type RunnerResult, type TestFile, type TestOutcome } from './runner';
import { describeTarget, type InstalledTarget } from './targets/target';
import { PLAN_TOPIC, type PluginPlan, type Selection } from './worker-plugin';

const MAX_RESTARTS = 50;
const DECLARES_TESTS = /\b[fx]?(test|it)[.(]|[)`]\(/;

export interface SuiteRequest {
  runner: Runner;
  /** Without one, the project's own React is used. */
  target?: InstalledTarget;
  args: readonly string[];
  /** A directory for what the plugin saves, which is then read one file at a time. */
  scratch: string;
  selection: Selection;
  signal?: AbortSignal;
  onProgress?(filesDone: number): void;
}

export interface TestWithData<Data> extends Pick<TestOutcome, 'line' | 'status' | 'wasRetried'> {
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

/** Runners differ in the white space with which they join the titles of a test. */
export const normalName = (name: string): string => name.replace(/\s+/g, ' ').trim();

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
  for (const [name, data] of saved) queues.set(normalName(name), [...(queues.get(normalName(name)) ?? []), data]);
  return tests.map(({ groups, title, status, failures, line, attempts, wasRetried }) => {
    const name = [...groups, title].join(' ');
    const own = status === 'skipped' ? [] : queues.get(normalName(name))?.splice(0, attempts || 1);
    const failure = status === 'failed' ? stripVTControlCharacters(failures.join('\n\n')) : undefined;
    return { name, line: lineOf([...groups, title], line, source), status, wasRetried, failure, data: own?.at(-1) };
  });
}

/** One time through a project's tests under a plugin. A file that takes its process down does not stop the others. */
export class PluginRun<Data> {
  private readonly directory: string;
  private readonly done = new Map<string, FileOutcome>();
  /** How often each test had been cut short when the runner last ended, by the keys of its file and itself. */
  private readonly deaths = new Map<string, number>();

  constructor(
    private readonly request: SuiteRequest,
    private readonly plugin: Pick<PluginPlan, 'module' | 'settings' | 'onLoop'>,
  ) {
    this.directory = mkdtempSync(join(request.scratch, 'run-'));
  }

  /** What the plugin has reported of a file. It can be read while the tests run, and after they were interrupted. */
  historyOf(file: TestFile): TestFileHistory<Data> {
    return new FileLog<Data>(file, this.directory).history();
  }

  async run(): Promise<FileWithData<TestWithData<Data>>[]> {
    const { runner, selection } = this.request;
    for (let restarts = 0; restarts < MAX_RESTARTS; restarts++) {
      const result = await this.startRunner(selection.paths);
      for (const file of this.diedIn(result)) await this.runAlone(file);
      // A file that hangs is no sign that the runner itself is broken, so any number of them may stop it.
      if (result.unfinished.some((file) => this.historyOf(file).hangs)) restarts--;
      if (result.unfinished.length > 0) continue;
      return [...this.done.values()].map((file) => ({
        ...file,
        error: file.error && stripVTControlCharacters(file.error),
        read: () => withData(file, this.historyOf(file).saved),
      }));
    }
    throw this.cannotRun(
      `${runner.name}'s process ended early ${MAX_RESTARTS} times. Run ${runner.name} by itself to see why.`,
    );
  }

  /** The files in which the whole runner died, and those in which only a worker did. */
  private diedIn({ files, unfinished }: RunnerResult): TestFile[] {
    const suspects = [...unfinished, ...files.filter(({ error }) => error)];
    return suspects.filter((file) => this.noteDeaths(file) || !this.done.has(keyOfFile(file)));
  }

  /**
   * Returns whether a test of the file was cut short since the last call. A process may die through no fault of the test
   * that is running, so a test is blamed only if that happens in two starts of the runner. Twice in one start is not
   * enough: Jest gives the file of a dead worker to a new one, and then kills that as it exits.
   */
  private noteDeaths(file: TestFile): boolean {
    const log = new FileLog(file, this.directory);
    const { unended, fatal } = log.history();
    let hasDied = false;
    for (const [key, count] of unended) {
      const before = this.deaths.get(`${keyOfFile(file)} ${key}`) ?? 0;
      this.deaths.set(`${keyOfFile(file)} ${key}`, count);
      hasDied ||= count > before;
      if (count > before && before > 0 && !fatal.has(key)) log.send({ event: 'ends', key });
    }
    return hasDied;
  }

  /**
   * Another file may have ended the process, so this one gets a process to itself. If that dies in a test, the file is
   * run again, until the test has been blamed and the plugin leaves it out. If it dies elsewhere, the file fails.
   */
  private async runAlone(file: TestFile): Promise<void> {
    const key = keyOfFile(file);
    for (let restarts = 0; restarts < MAX_RESTARTS; restarts++) {
      this.done.delete(key);
      const { output } = await this.startRunner([file.path]);
      const thrown = output.match(/^\[?\w*Error\b.*/gm)?.at(-1);
      const error = `${this.request.runner.name}'s process ended while this file ran${thrown ? `: ${thrown}` : '.'}\n${output}`;
      const outcome = this.done.get(key) ?? { ...file, error, tests: [] };
      this.done.set(key, outcome);
      if (!outcome.error || !this.noteDeaths(file)) return;
    }
  }

  /** Runs those of `paths` that have no outcome yet. Only the end of the runner's output is returned. */
  private async startRunner(paths: string[] | undefined): Promise<RunnerResult> {
    const { done, directory } = this;
    const { runner, target, args, selection, signal, onProgress } = this.request;
    const passedOver = [...done.values()].map(({ project, path }) => ({ project, path }));
    new Channel<PluginPlan>(PLAN_TOPIC, directory)
      .clear()
      .send({ ...this.plugin, ...selection, paths, done: passedOver });
    const result = await runner.run({
      target,
      args,
      quiet: true,
      env: { FORCE_COLOR: undefined },
      channelDirectory: directory,
      signal,
      onProgress: onProgress && ((more) => onProgress(done.size + more.length)),
    });
    const { files, unfinished, problems } = result;
    const output = endOfOutput(stripVTControlCharacters(result.output));
    for (const file of files) done.set(keyOfFile(file), file);
    for (const file of [...files.filter(({ error }) => error), ...unfinished]) {
      if (this.historyOf(file).hangs) done.set(keyOfFile(file), { tests: [], ...file, error: FILE_HANGS });
    }
    const mayFindNone = selection.digests !== undefined && /No test(s| files) found/.test(output);
    if (problems.length === 0 && (done.size + unfinished.length > 0 || mayFindNone)) return { ...result, output };
    throw this.cannotRun(
      problems.join('\n') ||
        `${output || `${runner.name} found no tests.`}\n\nCorrect that, so that ${runner.name} runs by itself in this directory.`,
    );
  }

  private cannotRun(cause: string): InterleaveError {
    const { target } = this.request;
    return new InterleaveError(`The tests could not be run${target ? ` on ${describeTarget(target)}` : ''}:\n${cause}`);
  }
}

export function runWithPlugin<Data>(
  ...args: ConstructorParameters<typeof PluginRun>
): Promise<FileWithData<TestWithData<Data>>[]> {
  return new PluginRun<Data>(...args).run();
}
