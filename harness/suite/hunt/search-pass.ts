// The pass in which each test that passed is searched on the loop, in its file's own process.
import { keyOfFile, type TestFile } from '../../runners/runner';
import { groupBy } from '../../trace/group-by';
import { type BaselineTest, FATAL } from './baseline-test';
import { type FatalRun, type Job, loopPass, type Suite } from './jobs';

const POLL_MS = 1000;
const NOT_HANDED_OVER =
  'its runner did not hand it over: Jest needs jest-circus in jsdom or Node, and a test the same name in each run';

export interface SearchRequest {
  suite: Suite;
  /** Every test of the plain pass. Those that are not searched may still have to run, as later tests may need them. */
  all: readonly BaselineTest[];
  jobOf(test: BaselineTest): Job | undefined;
  /** Called for a test whose judgement has to be checked in new processes, with the run that took its process down, if one did. */
  onDoubt(test: BaselineTest, fatalRun?: FatalRun): void;
  onProgress(): void;
}

/** Gives each of `tests` its judgement as soon as that is known. Returns the reason for each that got none. */
async function searchOnce(request: SearchRequest, tests: BaselineTest[]): Promise<Map<BaselineTest, string>> {
  const searched = groupBy(tests, ({ file }) => file);
  const files = [...groupBy(request.all, ({ file }) => file)].filter(([file]) => searched.has(file));
  const pass = loopPass(
    request.suite,
    files.map(([file, own]) => [file, own.map((test) => [test.key, request.jobOf(test)])]),
  );
  const collectFile = (file: TestFile, open: BaselineTest[]): void => {
    if (open.length === 0) return;
    const { results, notes, fatal } = pass.historyOf(file);
    for (const test of open) {
      const [result, fatality, run] = [results.get(test.key), fatal.get(test.key), notes.get(test.key)?.fatalRun];
      if (result) test.judgement = result.judgement;
      else if (fatality)
        test.judgement = { verdict: 'unsuited', runs: run?.number ?? 1, reason: `on the loop ${FATAL[fatality]}` };
      if (result?.needsFresh) request.onDoubt(test);
      else if (!result && fatality && fatality !== 'idle' && run) request.onDoubt(test, { ...run, fatality });
    }
  };
  const collect = (): void => {
    for (const [file, own] of searched)
      collectFile(
        file,
        own.filter(({ judgement }) => !judgement),
      );
    request.onProgress();
  };
  collect();
  const timer = setInterval(collect, POLL_MS);
  const outcomes = await pass.run().finally(() => {
    clearInterval(timer);
    collect();
  });
  const reasonFor = ({ file, names }: BaselineTest): string => {
    const outcome = outcomes.find((each) => keyOfFile(each) === keyOfFile(file));
    const error = outcome?.error ?? outcome?.read().find(({ name }) => name === names.name)?.failure;
    return error ? `on the loop its file fails: ${error.trim()}` : NOT_HANDED_OVER;
  };
  return new Map(tests.filter(({ judgement }) => !judgement).map((test) => [test, reasonFor(test)]));
}

/** A worker may die outside any test, through no fault of its file. So the tests that got no judgement are tried once more. */
export async function searchTests(request: SearchRequest, tests: BaselineTest[]): Promise<void> {
  let left = await searchOnce(request, tests);
  if (left.size > 0) left = await searchOnce(request, [...left.keys()]);
  for (const [test, reason] of left) test.judgement = { verdict: 'unsuited', runs: 0, reason };
}
