import type { ChildEnding } from './child';
import type { InstalledTarget } from './targets/target';

export interface TestFile {
  /** The index of the runner's project, since several may run the same file. */
  project: number;
  projectName?: string;
  path: string;
}

export interface TestOutcome {
  title: string;
  /** The titles of its `describe` blocks, outermost first. */
  groups: string[];
  status: 'passed' | 'failed' | 'skipped';
  failures: string[];
  /** The line that declares the test. It is known only under a plugin. */
  line?: number;
  /** How often the test ran, which is more than once if it was retried or repeated. */
  attempts?: number;
  /** Whether it failed, and the runner then tried it again. */
  wasRetried?: boolean;
}

export interface FileOutcome extends TestFile {
  /** Why the file failed outside any test, as when it does not load. */
  error?: string;
  tests: TestOutcome[];
}

export interface RunnerResult extends ChildEnding {
  files: FileOutcome[];
  /** The files that were running when the process ended. */
  unfinished: TestFile[];
  /** Whether the runner found tests and reached the end of its run. */
  complete: boolean;
  /** Faults in the set-up, such as a library for the target that could not be installed. */
  problems: string[];
}

export interface RunRequest {
  /** Without one, the project's own React is used. */
  target?: InstalledTarget;
  args: readonly string[];
  /** Collect the runner's output in place of showing it. */
  quiet?: boolean;
  env?: NodeJS.ProcessEnv;
  /** The directory of the runner's channels, if the caller has messages of its own to send or to read. */
  channelDirectory?: string;
  /** Stops the runner. The run then rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?(done: readonly FileOutcome[]): void;
}

/** A project's test runner. Under `runWithPlugin` it also loads a `WorkerPlugin` for each file, and changes nothing on disk. */
export interface Runner {
  name: string;
  /** The arguments that make the runner watch for ever, print data on stdout, or do more than run the tests as they are. */
  flags: Record<'watching' | 'printingData' | 'unfit', RegExp>;
  /** Runs the tests once, in the working directory, with the configuration that is found there. */
  run(request: RunRequest): Promise<RunnerResult>;
}

export const keyOfFile = ({ project, path }: TestFile): string => `${project} ${path}`;
