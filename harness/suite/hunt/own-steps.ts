import { findWitness } from '../../report/diagnosis/diagnosis';
import { LATE, type ReplySchedule } from '../../scenario/existing-test/types';
import { LATEST_VERSION, versionOf } from '../../search/versions';
import { failsAlike, heldIn } from './compare-runs';
import type { Attempt, ConfirmedFinding, HuntFinding } from './finding';
import { type Base, keyOfSchedule, type RunCache } from './run-cache';
import { hurriedSchedule, patientSchedule, quickSchedules, slowSchedules } from './schedules';
import { Triage } from './triage';

/** This many schedules are tried however little time there is. */
const LEAST_SCHEDULES = 3;
const MAX_SHRINKS = 4;

/** What a search needs from the judge of its test. */
export interface SearchContext {
  cache: RunCache;
  /** The run in the test's own order. */
  own: Base;
  maxRuns: number;
  isFresh?: boolean;
  /** Whether the test has such a finding already, so that another needs no replay. */
  hasFinding(finding: Pick<ConfirmedFinding, 'verdict' | 'witness'>): boolean;
  /** Throws `Unrepeatable` unless the test's own order goes as it did. */
  assertRepeats(): Promise<void>;
  /** Call it for a finding that went otherwise when it was replayed. */
  didNotRepeat(): void;
}

/** Searches the orders in which the replies can come while the test takes only its own steps. */
export class OwnSteps {
  constructor(private readonly context: SearchContext) {}

  async *attempts(): AsyncGenerator<Attempt> {
    const { own } = this.context;
    const hurried = hurriedSchedule(own);
    const tried = new Set<string>();
    for await (const [schedule, base] of this.schedules()) {
      const key = keyOfSchedule(this.inEffect(schedule, base));
      if (tried.has(key)) continue;
      tried.add(key);
      yield {
        isNeeded: tried.size <= LEAST_SCHEDULES,
        make: () => this.attempt(schedule, base, !this.context.isFresh),
      };
      if (hurried && tried.size === 1) yield { isNeeded: true, make: () => this.attempt(hurried, own) };
    }
    if (hurried && tried.size === 0) yield { isNeeded: true, make: () => this.attempt(hurried, own) };
  }

  /** `base` is the run of the same user with no reply out of its order. */
  async attempt(schedule: ReplySchedule, base: Base, shrinks = false): Promise<ConfirmedFinding | undefined> {
    const found = await this.examine(schedule, base);
    if (!found || (found.flake && this.context.hasFinding({ verdict: 'flaky' }))) return undefined;
    return this.confirm(shrinks ? await this.shrink(found, base) : found);
  }

  /** Schedules in which the user types at once alternate with those in which the user waits for timers. */
  private async *schedules(): AsyncGenerator<[ReplySchedule, Base]> {
    const { cache, own, maxRuns } = this.context;
    const lists = [{ base: own, schedules: slowSchedules(own) }];
    for (let round = 0; lists.length > 0; round++) {
      for (const list of [...lists]) {
        const { value: schedule } = list.schedules.next();
        if (schedule) yield [schedule, list.base];
        else lists.splice(lists.indexOf(list), 1);
      }
      if (round > 0) continue;
      for (const schedule of quickSchedules(own)) yield [schedule, own];
      const patient = cache.runs < maxRuns && patientSchedule(own);
      const base = patient && (await cache.run(patient));
      if (base && !base.result.failure) lists.unshift({ base, schedules: slowSchedules(base) });
    }
  }

  /** A reply is released when the test cannot go on without it, so holding it beyond that point is the same as `LATE`. */
  private inEffect(schedule: ReplySchedule, base: Base): ReplySchedule {
    const held = schedule.held.map(([key, until]): [string, number] => {
      const alone = this.context.cache.recall({ ...base.schedule, held: [[key, LATE]] });
      const needed = alone?.replies.find((reply) => reply.key === key)?.cameAt ?? alone?.failure?.point ?? LATE;
      return [key, until > needed ? LATE : until];
    });
    return { ...schedule, held };
  }

  private async examine(schedule: ReplySchedule, base: Base): Promise<HuntFinding | undefined> {
    const { cache, assertRepeats } = this.context;
    const triage = new Triage(cache, base);
    if (schedule.hurries) return triage.hurried(schedule);
    if (schedule.lingers.length > 0) return triage.quick(schedule);
    // Up to the first held reply this run equals `base`. If that request never came, the test does not repeat itself.
    if (heldIn(await cache.play(schedule), schedule).length === 0) await assertRepeats();
    return triage.slow(schedule);
  }

  /** One slow reply is easier to understand than several. */
  private async shrink(finding: HuntFinding, base: Base): Promise<HuntFinding> {
    const { start, flake } = finding;
    for (const one of start.held.length > 1 ? start.held.slice(0, MAX_SHRINKS) : []) {
      const simpler = await this.examine({ ...start, held: [one] }, base);
      if (simpler && !simpler.flake === !flake) return simpler;
    }
    return finding;
  }

  /** Replays the failing run and the passing one. Their writes tell a race from an app that rightly ends on another page. */
  private async confirm(finding: HuntFinding): Promise<ConfirmedFinding | undefined> {
    const { cache, didNotRepeat } = this.context;
    const { flake, start } = finding;
    const again = async ({ schedule }: Base): Promise<Base> => ({
      schedule,
      result: await cache.replay({ ...schedule, followsWrites: !flake }, { confirms: true }),
    });
    const first = { right: (finding.right as Base).result, wrong: finding.wrong.result };
    const [right, wrong] = [await again(finding.right as Base), await again(finding.wrong)];
    const samePages =
      right.result.pageAtPoint === first.right.pageAtPoint && wrong.result.pageAtPoint === first.wrong.pageAtPoint;
    const staysRight = first.right.failure ? failsAlike(right.result, first.right) : !right.result.failure;
    if (!staysRight || !failsAlike(wrong.result, first.wrong) || !(flake || samePages)) return void didNotRepeat();
    if (flake) return { ...finding, verdict: 'flaky' };
    const { evidence } = wrong.result;
    const witness = evidence && findWitness(evidence, { patient: right.result.evidence, outcome: 'fails' });
    const verdict = witness ? 'race' : 'suspect';
    // A token from before witnesses keeps its verdict, and its trace as that was recorded.
    if ((start.version ?? LATEST_VERSION) < versionOf('hunt needs a witness'))
      return { ...finding, verdict: 'race', witness };
    return { ...finding, right, wrong, verdict, witness };
  }
}
