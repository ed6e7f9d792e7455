import { type FileWithData, runWithPlugin, type SuiteRequest, type TestWithData } from '../../runners/run-with-plugin';
import { keyOfFile } from '../../runners/runner';
import { describeTarget } from '../../runners/targets/target';
import { quote } from './evidence';
import { testsOf } from './pairing';
import type { RecordSettings, TestRecording } from './recording';

/** One test on one target. It has no parts if it never started. */
export type PlayedTest = Omit<TestWithData<never>, 'data'> & TestRecording;

export type PlayedFile = FileWithData<PlayedTest>;

async function record(request: SuiteRequest, settings: RecordSettings): Promise<PlayedFile[]> {
  const onLoop = settings.scheduling === 'browser';
  const files = await runWithPlugin<TestRecording>(request, { module: require.resolve('./plugin'), settings, onLoop });
  return files.map((file) => ({
    ...file,
    read: () => file.read().map(({ data, ...test }) => ({ ...test, parts: [], ...data })),
  }));
}

/** A failure on the simulated event loop is reported only if the test also fails when its runner runs it as usual. */
function confirm(onLoop: PlayedFile, plain: PlayedFile, react: string): PlayedFile {
  const read = (): PlayedTest[] => {
    const played = testsOf(onLoop);
    return [...testsOf(plain)].map(([key, test]) => {
      const own = played.get(key);
      if (own?.status === test.status) return own;
      // A test that calls `simulate` cannot be played inside another run, but it already uses the simulated event loop.
      const isScenario = test.parts.length > 1 && test.parts[0]?.trace.renders.length === 0;
      if (test.status !== 'passed') return { ...test, parts: [] };
      if (isScenario) return test;
      const failure = quote(own?.failure ?? onLoop.error ?? 'It did not run.', /^(?!\s*●)\s*\S/);
      return {
        ...test,
        parts: [],
        unplayed: own?.unplayed ?? `on ${react} it passes only under its runner: ${failure}`,
      };
    });
  };
  return { ...plain, read };
}

export async function recordSuite(request: SuiteRequest, settings: RecordSettings = {}): Promise<PlayedFile[]> {
  const files = await record(request, settings);
  if (settings.scheduling !== 'browser') return files;
  const failing = files.filter((file) => file.error || file.read().some(({ status }) => status === 'failed'));
  if (failing.length === 0) return files;
  const selection = { ...request.selection, paths: [...new Set(failing.map(({ path }) => path))] };
  const plain = await record({ ...request, selection, onProgress: undefined }, { ...settings, scheduling: 'act' });
  return files.map((file) => {
    const again = failing.includes(file) && plain.find((each) => keyOfFile(each) === keyOfFile(file));
    return again ? confirm(file, again, request.target ? describeTarget(request.target) : 'this React') : file;
  });
}
