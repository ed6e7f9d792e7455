import { addResult } from '../results-file';
import type { FileOutcome, TestFile, TestOutcome } from '../runner';
import type { InNode } from './api';

/** An error as it arrives from a worker. */
interface Reported {
  name?: string;
  message?: string;
  stack?: string;
  diff?: string;
  VITEST_TEST_PATH?: string;
}

/** Under a plugin no snapshot is written, and then any test that fails before its snapshot would cause this error. */
const OBSOLETE_SNAPSHOTS = /^Obsolete snapshots found/;

function textOf({ name = 'Error', message, stack = '', diff }: Reported): string {
  const frames = stack.split('\n').filter((line) => /^\s+at /.test(line));
  return [`${name}: ${message}`, ...(diff ? ['', diff] : []), ...frames].join('\n');
}

const ancestorsOf = ({ parent }: InNode.TestCase | InNode.TestSuite): (InNode.TestModule | InNode.TestSuite)[] =>
  parent.type === 'module' ? [parent] : [...ancestorsOf(parent), parent];

export class ResultsReporter implements InNode.Reporter {
  /** The tests that are meant to run. Vitest calls them skipped when a `beforeAll` fails. */
  private readonly due = new Set<string>();
  private readonly outcomes = new Map<InNode.TestModule, FileOutcome>();
  private files: readonly InNode.TestSpecification[] = [];

  constructor(
    private readonly vitest: InNode.Vitest,
    private readonly hasPlugin: boolean,
  ) {}

  onTestRunStart(files: readonly InNode.TestSpecification[]): void {
    this.files = files;
    this.due.clear();
    this.outcomes.clear();
    addResult('start');
  }

  onTestModuleQueued(module: InNode.TestModule): void {
    addResult(this.fileOf(module));
  }

  onTestModuleCollected(module: InNode.TestModule): void {
    for (const test of module.children.allTests('pending')) this.due.add(test.id);
  }

  onTestModuleEnd(module: InNode.TestModule): void {
    const errors = new Set<Reported>([module, ...module.children.allSuites()].flatMap((suite) => suite.errors()));
    const tests = [...module.children.allTests()].map((test): TestOutcome => {
      const { state, errors: own = [] } = test.result();
      const ancestors = ancestorsOf(test);
      const inherited =
        state === 'skipped' && this.due.has(test.id) ? ancestors.flatMap((suite) => suite.errors()) : [];
      for (const error of inherited) errors.delete(error);
      const status = inherited.length > 0 ? 'failed' : state === 'pending' ? 'skipped' : state;
      const { retryCount = 0, repeatCount = 0 } = test.diagnostic() ?? {};
      return {
        title: test.name,
        groups: ancestors.flatMap((suite) => (suite.type === 'suite' ? suite.name : [])),
        status,
        failures: status === 'failed' ? [...own, ...inherited].map(textOf) : [],
        line: test.location?.line,
        attempts: 1 + retryCount + repeatCount,
        wasRetried: retryCount > 0,
      };
    });
    const kept = [...errors].filter(({ message = '' }) => !(this.hasPlugin && OBSOLETE_SNAPSHOTS.test(message)));
    const outcome = { ...this.fileOf(module), error: kept.map(textOf).join('\n\n') || undefined, tests };
    this.outcomes.set(module, outcome);
    addResult(outcome);
  }

  /** An error that no test caught fails the file in which it was thrown. */
  onTestRunEnd(modules: readonly InNode.TestModule[], unhandled: readonly Reported[]): void {
    // Vitest 3 does not announce the end of a file that fails to load.
    for (const module of modules)
      if (!this.outcomes.has(module) && module.state() === 'failed') this.onTestModuleEnd(module);
    const { dangerouslyIgnoreUnhandledErrors, shard, bail } = this.vitest.config;
    for (const outcome of dangerouslyIgnoreUnhandledErrors ? [] : this.outcomes.values()) {
      const own = unhandled.filter((error) => error.VITEST_TEST_PATH === outcome.path).map(textOf);
      if (own.length > 0) addResult({ ...outcome, error: [outcome.error ?? [], own].flat().join('\n\n') });
    }
    const unstarted = this.files.filter(({ testModule }) => !testModule);
    const cause = unhandled.find((error) => !error.VITEST_TEST_PATH);
    // No worker could be set up at all, as when the environment is not installed.
    if (unstarted.length === this.files.length && (cause || !shard)) return;
    for (const file of cause && !shard && !bail ? unstarted : []) {
      addResult({ ...this.fileOf(file), error: cause && textOf(cause), tests: [] });
    }
    addResult('complete');
  }

  private fileOf({ project, moduleId }: InNode.TestModule | InNode.TestSpecification): TestFile {
    return { project: this.vitest.projects.indexOf(project), projectName: project.name || undefined, path: moduleId };
  }
}
