// Most tests wait for one reply before they ask again, so no order of their own steps shows a race. This search holds
// one reply, lets the test run on, adds one input, and asks the writes whether the old reply replaced a newer one.
import type { FurtherStep, MockReply, ReplySchedule, TestRunResult } from '../../scenario/existing-test/types';
import { askedIn, askedInTest, kindOfRequest } from './compare-runs';
import { type Attempt, type ConfirmedFinding, keyOfFinding } from './finding';
import type { SearchContext } from './own-steps';
import { holding } from './schedules';

/** This many runs are made however little time there is, if they are promising. */
const LEAST_RUNS = 4;
/** A step that outdates a request is tried with it in this many tests of a file, before it loses its place to the others. */
const TESTS_PER_PAIR = 3;

/** What is tried first. Nothing from `unlikely` on is tried unless there is time. */
const ORDER = { guilty: 0, likely: 1, newRequest: 2, newStep: 3, oldRequest: 4, unlikely: 5 };

/** What the earlier tests of a file have shown. They mostly render one component, so they share the work of trying its controls. */
export class FileHistory {
  /** For the id of each step that was taken, the kinds of request that it led to. */
  readonly asks = new Map<string, Set<string>>();
  /** How often each kind of request was held, alone and with each step. */
  readonly tries = new Map<string, number>();
  /** The kinds of request, alone and with their step, that have given a race. */
  readonly guilty = new Set<string>();
  /** The keys of the findings so far. */
  readonly reported = new Set<string>();
}

interface Pair {
  reply: MockReply;
  /** Without one, the run only finds out which steps there are. */
  step?: FurtherStep;
}

const keyOfPair = ({ reply, step }: Pair): string => `${kindOfRequest(reply)} ${step?.id ?? ''}`;

/** The best witness in which the held reply takes part, with the verdict that it gives. */
function judgeRun(result: TestRunResult, { id }: MockReply): Pick<ConfirmedFinding, 'verdict' | 'witness'> | undefined {
  const witnesses = result.unreal
    ? []
    : (result.evidence?.witnesses.filter(({ requests }) => requests.includes(id)) ?? []);
  const stale = witnesses.find(({ isCertain, requests }) => isCertain && requests[0] === id);
  // The real parent may give the component a `key`, and so mount it anew for another id.
  if (stale) return { verdict: result.taken?.kind === 'other id' ? 'suspect' : 'race', witness: stale };
  // Whether it does harm to send a request twice depends on the server, of which a mock says nothing.
  const twice =
    witnesses.find(({ kind }) => kind === 'double submit') ?? witnesses.find(({ sameRequest }) => sameRequest);
  return twice && { verdict: 'suspect', witness: twice };
}

export class OneStepFurther {
  private readonly pairs: Pair[];

  constructor(
    private readonly context: SearchContext,
    private readonly history: FileHistory,
  ) {
    const { result } = context.own;
    const asked = new Set(result.trace.requests.map(({ id }) => id));
    // A test that renders nothing has no state for a late reply to overwrite.
    const replies = result.trace.commits.length > 0 ? askedInTest(result) : [];
    this.pairs = replies.filter(({ id, isChunk }) => asked.has(id) && !isChunk).map((reply) => ({ reply }));
  }

  *attempts(): Generator<Attempt> {
    const { pairs } = this;
    for (let runs = 0; pairs.length > 0; runs++) {
      const orders = pairs.map((pair) => this.orderOf(pair));
      const order = orders.reduce((a, b) => Math.min(a, b));
      const [pair] = pairs.splice(orders.indexOf(order), 1) as [Pair];
      yield { isNeeded: runs < LEAST_RUNS && order < ORDER.unlikely, make: () => this.take(pair) };
    }
  }

  /** Makes the run of a schedule that goes further, and replays it if it has a witness. */
  async attempt(
    schedule: ReplySchedule,
    onRun?: (result: TestRunResult) => void,
  ): Promise<ConfirmedFinding | undefined> {
    const { cache, didNotRepeat } = this.context;
    const first = await cache.replay(schedule, {});
    onRun?.(first);
    const held = (run: TestRunResult): MockReply[] => run.replies.filter(({ key }) => key === schedule.held[0]?.[0]);
    const judge = (run: TestRunResult): ReturnType<typeof judgeRun> =>
      held(run).map((reply) => judgeRun(run, reply))[0];
    const expected = judge(first);
    if (!expected || this.context.hasFinding(expected)) return undefined;
    const result = await cache.replay(schedule, { confirms: true });
    const again = judge(result);
    if (!again || keyOfFinding(again) !== keyOfFinding(expected)) return void didNotRepeat();
    return { ...again, start: schedule, wrong: { schedule, result }, replies: held(result) };
  }

  private async take(pair: Pair): Promise<ConfirmedFinding | undefined> {
    const { reply, step } = pair;
    const { asks, tries, guilty } = this.history;
    tries.set(keyOfPair(pair), (tries.get(keyOfPair(pair)) ?? 0) + 1);
    const schedule = { ...holding(this.context.own.schedule, [reply]), further: { step: step?.id } };
    const finding = await this.attempt(schedule, (result) => {
      const { offered = [], taken, replies, unreal } = result;
      if (!unreal) this.pairs.push(...offered.map((step) => ({ reply, step })));
      const held = replies.find(({ key }) => key === reply.key);
      const isOfStep = (other: MockReply): boolean =>
        askedIn(result, other) >= (taken?.move ?? 0) &&
        askedIn(result, other) < (held?.move ?? Number.POSITIVE_INFINITY);
      if (taken)
        asks.set(taken.id, new Set([...(asks.get(taken.id) ?? []), ...replies.filter(isOfStep).map(kindOfRequest)]));
    });
    if (finding?.verdict === 'race') guilty.add(keyOfPair(pair)).add(keyOfPair({ reply }));
    return finding;
  }

  private orderOf(pair: Pair): number {
    const { reply, step } = pair;
    const { asks, tries, guilty } = this.history;
    if (guilty.has(keyOfPair(pair))) return ORDER.guilty;
    const kind = kindOfRequest(reply);
    const times = tries.get(keyOfPair(pair)) ?? 0;
    if (step) {
      const known = asks.get(step.id);
      if (known) return known.has(kind) && times < TESTS_PER_PAIR ? ORDER.likely : ORDER.unlikely + times;
      return step.kind === 'other control' ? ORDER.newStep : ORDER.likely;
    }
    const asked = askedInTest(this.context.own.result);
    const isAskedAgain = asked.slice(asked.indexOf(reply) + 1).some((later) => kindOfRequest(later) === kind);
    if (isAskedAgain || [...asks.values()].some((kinds) => kinds.has(kind))) return ORDER.likely;
    // The steps of a request that this test has already held go before one that other tests have held too.
    return times === 0 ? ORDER.newRequest : ORDER.oldRequest;
  }
}
