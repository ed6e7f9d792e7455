import { stripVTControlCharacters } from 'node:util';
import { override } from '../../react/intercept';
import { clauseOf } from '../../trace/clauses';
import { messageOf } from '../explore/reason';
import { RUN_RULES, readOptions } from '../options';
import { Session } from '../session';
import { contextOf, type Sim } from '../sim/sim';
import type { StepContext } from '../sim/step-context';
import { numberIdsAsPlainRun } from './ids';
import { TestRun } from './test-run';
import type { ExistingTest, ReplySchedule, TestRunOptions, TestRunWithErrors } from './types';

export { saveQueryClients } from '../../react/libraries/query-clients';

/** Vitest keeps its own time limit on each run. Reaching it says nothing about the schedule. */
const TIMED_OUT = /^(Test|Hook) timed out in \d+ms/;

function lineIn(path: string, error: unknown): number | undefined {
  const stack = String(Object(error).stack).replaceAll('\\', '/');
  const [, ...places] = stack.split(`${path.replaceAll('\\', '/')}:`);
  return Number.parseInt(places[0] ?? '', 10) || undefined;
}

/** Runs an existing test and its hooks once on the simulated event loop, with an `act` that batches nothing. */
export async function playExistingTest(
  test: ExistingTest,
  schedule: ReplySchedule,
  options: TestRunOptions = {},
): Promise<TestRunWithErrors> {
  let testRun: TestRun | undefined;
  const scenario = (sim: Sim): Promise<void> => {
    const context = contextOf(sim) as StepContext;
    const { react, world, restorers } = context.run;
    if (world.version.has('ids count on as in the plain run'))
      restorers.push(override(react, 'firstId', numberIdsAsPlainRun(react, test)));
    testRun = new TestRun(context, sim, test, schedule);
    return testRun.play(options);
  };
  const settings = readOptions(RUN_RULES, { seed: schedule.seed, failOn: [], timeZone: 'system' });
  const { version, further, followsWrites = further !== undefined } = schedule;
  const {
    trace,
    failure: stop,
    evidence,
    readable,
  } = await Session.hold(scenario, (session) => session.play(settings, undefined, { version, followsWrites }));
  if (!testRun) throw stop?.error;
  const { points, replies, outcome, scheduler, cleanedUp } = testRun;
  const { failed = stop && { ...stop, point: points.all.length - 1 }, cleanupError } = outcome;
  // A run that ended early, as on an endless loop, has skipped the `afterEach` hooks. The next test needs them done.
  if (!cleanedUp) await testRun.cleanUp();
  const failure = failed && {
    message: stripVTControlCharacters(messageOf(failed.error)),
    line: lineIn(test.path, failed.error),
    point: failed.point,
  };
  const unreal = TIMED_OUT.test(failure?.message ?? '') ? 'it ran out of real time' : replies.unreal;
  const seen = { points: points.all, ...scheduler.pages, ...testRun.further, replies: replies.all, unreal };
  // Most runs that go further find nothing, and a readable trace takes time.
  const followed = { evidence, readable: !further || evidence?.witnesses.length ? readable?.().trace : undefined };
  return {
    trace,
    clauses: trace.moves.map(clauseOf),
    failure,
    error: failed?.error,
    cleanupError,
    ...seen,
    ...followed,
  };
}
