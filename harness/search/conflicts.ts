import type { Choice } from './schedule';
import { type Event, isException, type RunFeedback, type RunPicker, type Strategy } from './strategy';
import { patientExcept, type Waits, waitsOf } from './waits';

/**
 * Only the latest events that touch one thing are paired, each with the next few, because later events hide what
 * earlier ones did.
 */
const [MAX_EVENTS, MAX_DISTANCE] = [12, 4];
const MAX_PLANS_FOR_A_THING = 100;
/**
 * Added to the rank of a plan that builds on a schedule other than the patient user's. It is less if that schedule made
 * new commits.
 */
const PENALTY = { usual: 5, novel: 2 };

interface Plan {
  waits: Waits;
  /** The plan with the lowest rank is tried first. */
  rank: number;
}

/**
 * A queue of plans for each thing, such as a component or a service. The thing that has waited longest is served first.
 */
class Queues {
  private readonly plans = new Map<string, Plan[]>();
  private readonly seen = new Set<string>();

  get isEmpty(): boolean {
    return this.plans.size === 0;
  }

  add(thing: string, plan: Plan): void {
    const signature = [...plan.waits].join(';');
    if (this.seen.has(signature)) return;
    this.seen.add(signature);
    const plans = this.plans.get(thing) ?? [];
    plans.splice(plans.findLastIndex(({ rank }) => rank <= plan.rank) + 1, 0, plan);
    this.plans.set(thing, plans.slice(0, MAX_PLANS_FOR_A_THING));
  }

  /**
   * Adds to `waits` the best plan of each of up to `most` things. It leaves out a plan that touches what an earlier one
   * does.
   */
  takeInto(waits: Waits, most: number, reachOf: (waits: Waits) => string[]): void {
    const involved = new Set(reachOf(waits));
    let taken = 0;
    for (const [thing, plans] of [...this.plans]) {
      const [plan, ...rest] = plans as [Plan];
      const reach = reachOf(plan.waits);
      if (taken === most || reach.some((name) => involved.has(name))) continue;
      for (const name of reach) involved.add(name);
      for (const [key, awaited] of plan.waits) waits.set(key, awaited);
      taken++;
      this.plans.delete(thing);
      if (rest.length > 0) this.plans.set(thing, rest);
    }
  }
}

/**
 * Reverses pairs of moves that touch the same thing, as RaceFuzzer does (Sen, 2008), and builds on the runs that
 * showed something new (Wolff et al., 2024). One run reverses a pair for each thing at once, so what a busy app does
 * elsewhere costs no further runs.
 */
export class Conflicts implements Strategy {
  readonly sees = 'every step';
  private readonly pairs = new Queues();
  /** The plans that take a pause, a detour, a failing reply or a slow timer. */
  private readonly exceptions = new Queues();
  /** The plans that put a move before a ready task, or between a press and its release. Nearly every app has many. */
  private readonly interruptions = new Queues();
  private readonly touches = new Map<string, string[]>();
  /** The outcomes that runs have had, and the orders in which they made the events of each thing. */
  private readonly seen = new Set<string>();
  private runs = 0;

  get hasPlans(): boolean {
    return [this.pairs, this.exceptions, this.interruptions].some((queues) => !queues.isEmpty);
  }

  /** False if every move touches the same things. */
  get tellsMovesApart(): boolean {
    return new Set([...this.touches.values()].map((things) => things[0])).size > 1;
  }

  readonly conflict = (key: string, other: string): boolean =>
    this.touches.get(key)?.some((thing) => this.touches.get(other)?.includes(thing)) ?? false;

  /** The keys of the moves that a plan delays, and the things that those moves touch. */
  private readonly reachOf = (waits: Waits): string[] =>
    [...waits.keys()].flatMap((key) => [key, ...(this.touches.get(key) ?? [])]);

  learn({ steps, events, outcome }: RunFeedback): void {
    const rank = this.seen.size === 0 ? 0 : PENALTY[this.seen.has(outcome) ? 'usual' : 'novel'];
    this.seen.add(outcome);
    const waits = waitsOf(steps);
    const byThing = new Map<string, Event[]>();
    for (const event of events) {
      this.touches.set(event.key, event.touches);
      for (const thing of event.touches) byThing.get(thing)?.push(event) ?? byThing.set(thing, [event]);
    }
    const couldWait = new Set(
      steps.flatMap(({ options, taken }) => (options.length > 1 ? (options[taken]?.key ?? []) : [])),
    );
    for (const [thing, own] of byThing) this.planPairs(thing, own.slice(-MAX_EVENTS), waits, couldWait, rank);
    this.planTheUntaken(steps, waits, rank);
  }

  nextRun(): RunPicker {
    const waits: Waits = new Map();
    // An exception or an interruption changes much of what follows, so a run has at most one of each, and some runs
    // have neither.
    const turn = this.pairs.isEmpty ? 2 : this.runs++ % 3;
    if (turn > 0) this.exceptions.takeInto(waits, 1, this.reachOf);
    if (turn > 1) this.interruptions.takeInto(waits, 1, this.reachOf);
    this.pairs.takeInto(waits, Number.POSITIVE_INFINITY, this.reachOf);
    return patientExcept(waits);
  }

  private planPairs(thing: string, events: Event[], waits: Waits, couldWait: Set<string>, rank: number): void {
    const keys = events.map(({ key }) => key);
    const order = `${thing}: ${keys}`;
    if (this.seen.has(order)) return;
    this.seen.add(order);
    const base = keys.flatMap((key): [string, string[]][] => {
      const awaited = waits.get(key)?.filter((other) => keys.includes(other) || !this.touches.has(other)) ?? [];
      return awaited.length > 0 ? [[key, awaited]] : [];
    });
    // A move that is late only because of a detour needs that detour again.
    for (const { cause } of events)
      for (const entry of waits) if (cause && entry[1].includes(cause) && !this.touches.has(cause)) base.push(entry);
    events.forEach((first, at) => {
      if (!couldWait.has(first.key)) return;
      events.slice(at + 1, at + 1 + MAX_DISTANCE).forEach((second, gap) => {
        if (second.cause === first.key || (second.thread === first.thread && second.thread === 'user')) return;
        const reversed: Waits = new Map(
          base.map(([key, awaited]) => [key, awaited.filter((other) => key !== second.key || other !== first.key)]),
        );
        reversed.set(first.key, [...(reversed.get(first.key) ?? []), second.key]);
        this.pairs.add(thing, { waits: reversed, rank: rank + gap + (events.length - at - gap) / 2 });
      });
    });
  }

  /**
   * Plans a run for each option that this run was offered and never took: an exception, a slow timer, a move that could
   * overtake a task, or a move that another one cancelled.
   */
  private planTheUntaken(steps: Choice[], waits: Waits, rank: number): void {
    const taken = new Set(steps.map(({ options, taken }) => options[taken]?.key));
    for (const { options, taken: at } of steps) {
      const usual = options[at];
      if (!usual || options.length > MAX_EVENTS) continue;
      options.forEach(({ key, subject = key, extra, thread }, index) => {
        if (index <= at || (taken.has(key) && !extra && usual.thread !== 'tasks')) return;
        const passed = options.slice(0, index).filter((_, other) => !isException(options, other));
        const own: Waits = new Map(passed.map((option) => [option.key, [key]]));
        // The reply is still pending at this place only if it waits as long as it did in this run.
        if (waits.has(key)) own.set(key, waits.get(key)?.slice(0, -1) ?? []);
        const interrupts = usual.thread === 'tasks' || (usual.thread === 'user' && !/^(time|pause)$/.test(thread));
        (interrupts ? this.interruptions : this.exceptions).add(subject.replace(/\d+/g, ''), { waits: own, rank });
      });
    }
  }
}
