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
  /** Known when the tests are watched. */
  line?: number;
  /** More than one if it was retried. */
  attempts?: number;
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
  /** Whether the runner found tests, and lived to sum them up. */
  complete: boolean;
  /** Faults in the set-up, such as a companion that could not be installed. */
  problems: string[];
}

export interface RunRequest {
  /** Without one, the project's own React is used. */
  target?: InstalledTarget;
  args: readonly string[];
  /** Collect the runner's output in place of showing it. */
  quiet?: boolean;
  env?: NodeJS.ProcessEnv;
  onProgress?(done: readonly FileOutcome[]): void;
}

/** A project's test runner. Under `runWithPlugin` it also loads a `WorkerPlugin` for each file, and changes nothing on disk. */
export interface Runner {
  name: string;
  /** The arguments with which it never ends, prints data on stdout, or does other than run the tests as they are. */
  flags: Record<'watching' | 'printingData' | 'unfit', RegExp>;
  /** Runs the tests once, in the working directory, with the configuration that is found there. */
  run(request: RunRequest): Promise<RunnerResult>;
}

export const keyOfFile = ({ project, path }: TestFile): string => `${project} ${path}`;
