import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { type FileWithData, runWithPlugin, type SuiteRequest, type TestWithData } from '../../runners/run-with-plugin';
import { keyOfFile, type TestFile } from '../../runners/runner';
import { Marks, type PassSettings } from './marks';

const MAX_RESTARTS = 50;

export type Suite = Omit<SuiteRequest, 'selection' | 'onProgress'>;
export type RunFile = FileWithData<TestWithData<unknown>>;

/** One time through some of the project's test files. */
export class Pass {
  private readonly settings: PassSettings;

  constructor(
    private readonly suite: Suite,
    settings: Omit<PassSettings, 'directory'>,
  ) {
    this.settings = { ...settings, directory: mkdtempSync(join(suite.scratch, 'marks-')) };
  }

  marksOf(file: TestFile): Marks {
    return new Marks(this.settings.directory, file);
  }

  /** A file in which a test takes the process down is run again, until that test is known and left out. */
  async run(wanted?: TestFile[], onProgress?: (filesDone: number) => void): Promise<RunFile[]> {
    const { settings } = this;
    const plugin = { module: require.resolve('./plugin'), settings, onLoop: settings.pass === 'loop' };
    const outcomes = new Map<string, RunFile>();
    let left = wanted;
    for (let restarts = 0; left?.length !== 0 && restarts <= MAX_RESTARTS; restarts++) {
      const selection = { paths: left && [...new Set(left.map(({ path }) => path))] };
      const known = new Map(left?.map((file) => [keyOfFile(file), this.marksOf(file).read().fatal.size]));
      const files = await runWithPlugin({ ...this.suite, selection, onProgress }, plugin);
      for (const file of files) outcomes.set(keyOfFile(file), file);
      left = files.filter((file) => {
        const { died, fatal } = this.marksOf(file).read();
        // If no test was left to run, the last mark is still that of the one that was left out.
        return died && file.error !== undefined && (fatal.size > (known.get(keyOfFile(file)) ?? 0) || restarts < 2);
      });
    }
    return [...outcomes.values()];
  }
}
