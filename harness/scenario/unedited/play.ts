import { stripVTControlCharacters } from 'node:util';
import { messageOf } from '../explore/reason';
import { RUN_RULES, readOptions } from '../options';
import { Session } from '../session';
import { type Sim, stageOf } from '../sim/sim';
import type { Stage } from '../sim/stage';
import { readWrappers } from './libraries';
import { Performance } from './performance';
import type { Order, Play, PlayOptions, UneditedTest } from './test';

export { saveQueryClients } from '../../react/libraries/query-clients';

/** A runner may keep its own time limit on each play, and that says nothing of the order. */
const TIMED_OUT = /^(Test|Hook) timed out in \d+ms/;

function lineIn(path: string, error: unknown): number | undefined {
  const stack = String(Object(error).stack).replaceAll('\\', '/');
  const [, ...places] = stack.split(`${path.replaceAll('\\', '/')}:`);
  return Number.parseInt(places[0] ?? '', 10) || undefined;
}

/** Plays a test that knows nothing of us on the loop, with its hooks, and with an `act` that batches nothing. */
export async function playUnedited(test: UneditedTest, order: Order, options: PlayOptions = {}): Promise<Play> {
  const theirs = readWrappers();
  let performance: Performance | undefined;
  const scenario = (sim: Sim): Promise<void> => {
    const stage = stageOf(sim) as Stage;
    const started = new Performance(stage, sim, test, order, theirs);
    performance = started;
    return stage.script.perform('test', scenario, () => started.play(options));
  };
  const settings = readOptions(RUN_RULES, { seed: order.seed, failOn: [], timeZone: 'system' });
  const played = await Session.hold(scenario, (session) => session.play(settings));
  if (!performance) throw played.failure?.error;
  const { gaps, replies, outcome, cleanedUp } = performance;
  // A run that the engine has ended makes no more moves, and the next test must not find what this one left.
  for (const cleanup of cleanedUp ? [] : test.cleanups()) await (async () => cleanup())().catch(() => {});
  const { failed = played.failure && { ...played.failure, gap: gaps.all.length - 1 }, ...rest } = outcome;
  const failure = failed && {
    message: stripVTControlCharacters(messageOf(failed.error)),
    line: lineIn(test.path, failed.error),
    gap: failed.gap,
  };
  const unreal = TIMED_OUT.test(failure?.message ?? '') ? 'it ran out of real time' : replies.unreal;
  const seen = { gaps: gaps.all, pageAtGap: gaps.pageAtGap, replies: replies.all, unreal };
  return { trace: played.trace, failure, error: failed?.error, ...seen, ...rest };
}
