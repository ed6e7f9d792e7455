import { stripVTControlCharacters } from 'node:util';
import { messageOf } from '../explore/reason';
import { RUN_RULES, readOptions } from '../options';
import { Session } from '../session';
import { contextOf, type Sim } from '../sim/sim';
import type { StepContext } from '../sim/step-context';
import { readWrappers } from './libraries';
import { TestRun } from './test-run';
import type { ExistingTest, ReplySchedule, TestRunOptions, TestRunWithErrors } from './types';

export { saveQueryClients } from '../../react/libraries/query-clients';

/** A runner may keep its own time limit on each play, and that says nothing of the order. */
const TIMED_OUT = /^(Test|Hook) timed out in \d+ms/;

function lineIn(path: string, error: unknown): number | undefined {
  const stack = String(Object(error).stack).replaceAll('\\', '/');
  const [, ...places] = stack.split(`${path.replaceAll('\\', '/')}:`);
  return Number.parseInt(places[0] ?? '', 10) || undefined;
}

/** Plays a test that knows nothing of us on the loop, with its hooks, and with an `act` that batches nothing. */
export async function playExistingTest(
  test: ExistingTest,
  schedule: ReplySchedule,
  options: TestRunOptions = {},
): Promise<TestRunWithErrors> {
  const theirs = readWrappers();
  let testRun: TestRun | undefined;
  const scenario = (sim: Sim): Promise<void> => {
    const context = contextOf(sim) as StepContext;
    const started = new TestRun(context, sim, test, schedule, theirs);
    testRun = started;
    return context.script.perform('test', scenario, () => started.play(options));
  };
  const settings = readOptions(RUN_RULES, { seed: schedule.seed, failOn: [], timeZone: 'system' });
  const played = await Session.hold(scenario, (session) => session.play(settings, undefined, schedule.version));
  if (!testRun) throw played.failure?.error;
  const { points, replies, outcome, cleanedUp } = testRun;
  // A run that the engine has ended makes no more moves, and the next test must not find what this one left.
  for (const cleanup of cleanedUp ? [] : test.cleanups()) await (async () => cleanup())().catch(() => {});
  const { failed = played.failure && { ...played.failure, point: points.all.length - 1 }, ...rest } = outcome;
  const failure = failed && {
    message: stripVTControlCharacters(messageOf(failed.error)),
    line: lineIn(test.path, failed.error),
    point: failed.point,
  };
  const unreal = TIMED_OUT.test(failure?.message ?? '') ? 'it ran out of real time' : replies.unreal;
  const seen = { points: points.all, pageAtPoint: points.pageAtPoint, replies: replies.all, unreal };
  return { trace: played.trace, failure, error: failed?.error, ...seen, ...rest };
}
