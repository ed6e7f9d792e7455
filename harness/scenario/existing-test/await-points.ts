import { describeElement } from '../../browser/input/describe';
import type { Restore } from '../../react/intercept';
import type { Run } from '../run';
import { catchTimer, outlastingHeldReplies } from './library-timers';
import { readPage } from './page-reading';
import type { MockReplies } from './replies';
import { fakeClock, SLOW_MS, type TestScheduler } from './test-scheduler';
import type { AwaitPoint, ReplySchedule } from './types';

/** A reply that a test holds back for longer is meant to be pending, and no busy machine makes it overtake the test. */
const NEARLY_DUE_MS = 250;
const LEISURE_MS = 40;
const AIMED_EVENTS = ['mousedown', 'click', 'keydown', 'input', 'change', 'submit'];

/** A press leads to a click, and a letter's key to an `input`. */
const standsForInput = (event: Event): boolean =>
  event.type === 'keydown' ? (event as KeyboardEvent).key?.length > 1 : event.type !== 'mousedown';

/** The places where a test awaits Testing Library. At each, the order says what happens before the test goes on. */
export class AwaitPoints {
  readonly all: AwaitPoint[] = [];
  pageAtPoint: string | undefined;
  /** Called on the way into each gap. */
  onPoint = (): void => {};
  private open = 0;
  private heard = false;
  private stopCatching: Restore = () => {};
  private readonly targets = new Map<EventTarget, number>();

  constructor(
    private readonly run: Pick<Run, 'recorder' | 'mounted'>,
    private readonly scheduler: TestScheduler,
    private readonly replies: MockReplies,
    private readonly schedule: ReplySchedule,
  ) {
    this.add('start');
    replies.onTraffic = (asked) => {
      this.last.asks ||= asked && !this.heard;
      this.heard ||= !asked;
    };
    for (const type of AIMED_EVENTS) window.addEventListener(type, (event) => this.aimed(event), true);
    window.addEventListener('keyup', () => this.keyEnded(), true);
  }

  /** A call of user-event. */
  async input<T>(make: () => Promise<T>): Promise<T> {
    if (this.open > 0) return make();
    this.open++;
    try {
      const work = this.enter('input');
      if (work) await this.scheduler.between(work);
      const { moves } = this.run.recorder.trace;
      const { length } = moves;
      const result = await make().finally(() => this.stopCatching());
      if (!moves.slice(length).some(({ actor }) => actor === 'user')) this.keepInput();
      await this.scheduler.between(this.enter('after'));
      return result;
    } finally {
      this.open--;
    }
  }

  /** After an event of Testing Library's. Outside user-event, that is a whole input. */
  fired(): void {
    if (this.open === 0) this.keepInput();
  }

  /** A `findBy…` or a `waitFor`. `around` is Testing Library's own wrapper; a wait of the runner's has none. */
  async wait<T>(start: () => Promise<T>, around?: (start: () => Promise<T>) => Promise<T>): Promise<T> {
    const { scheduler } = this;
    const work = this.open++ === 0 && this.enter('wait');
    try {
      if (work) await scheduler.between(work);
      const outlasting = (): Promise<T> => outlastingHeldReplies(scheduler, start, around && 'handleTimeout');
      const result = await (around ? around(outlasting) : outlasting());
      await scheduler.between();
      return result;
    } finally {
      this.open--;
    }
  }

  /** The end of an `act` that is awaited. */
  afterAct(): Promise<void> {
    return this.scheduler.between(this.open === 0 ? this.enter('after') : undefined);
  }

  private get last(): AwaitPoint {
    return this.all.at(-1) as AwaitPoint;
  }

  private add(kind: AwaitPoint['kind']): number {
    const move = this.run.recorder.trace.moves.length;
    this.heard = false;
    return this.all.push({ kind, events: [], asks: false, timerWaits: this.scheduler.timerWithin(SLOW_MS), move }) - 1;
  }

  /** Gives what has to happen in the new gap, if anything does. */
  private enter(kind: AwaitPoint['kind']): (() => Promise<void>) | undefined {
    const { scheduler, replies, schedule } = this;
    if (replies.point === undefined) return undefined;
    this.onPoint();
    const point = this.add(kind);
    replies.point = point;
    scheduler.renewPatience();
    const isPending = (): boolean => replies.pending.some(({ realTime, settled }) => realTime && !settled);
    const works = [
      schedule.latency === 'lagging' && kind === 'input' && replies.deliverable.length > 0 && (() => scheduler.flush()),
      schedule.latency === 'leisurely' && kind === 'after' && (() => scheduler.pass(LEISURE_MS)),
      schedule.pauses.includes(point) && (() => scheduler.pass(SLOW_MS)),
      schedule.lingers.includes(point) &&
        (() => scheduler.pass(NEARLY_DUE_MS, (ms) => isPending() && scheduler.timerWithin(ms))),
      ...(schedule.restAt === point ? [() => this.rest()] : []),
      ...replies.dueAt(point).map((reply) => () => {
        replies.release(reply);
        return scheduler.flush();
      }),
    ].filter((work) => work !== false);
    if (works.length === 0) return undefined;
    return async () => {
      for (const work of works) await work();
      [this.heard, this.last.asks, this.last.move] = [false, false, this.run.recorder.trace.moves.length];
    };
  }

  /** An input that only sets a variable overtakes a reply all the same. */
  private keepInput(): void {
    if (this.replies.point !== undefined && this.replies.pending.length > 0) this.run.recorder.keepInput();
  }

  private async rest(): Promise<void> {
    await this.scheduler.rest();
    this.pageAtPoint = readPage(this.run, fakeClock());
  }

  /** user-event goes on to the next key from a timer. */
  private keyEnded(): void {
    this.stopCatching();
    if (this.open === 0 || this.scheduler.waits > 0) return;
    this.stopCatching = catchTimer(
      (_, caller) => /user-event/.test(caller()),
      (set, goOn, ms) =>
        set(() => {
          const work = this.enter('key');
          if (work) void this.scheduler.between(work).then(goOn);
          else goOn();
        }, ms),
    );
  }

  /** Notes enough to tell if an input met another control than it does in the test's own order. */
  private aimed(event: Event): void {
    const { type, target } = event;
    if (!(target instanceof Element) || this.replies.point === undefined) return;
    if (standsForInput(event)) this.keepInput();
    if (!this.targets.has(target)) this.targets.set(target, this.targets.size);
    const isOff = target.closest('[disabled], [readonly], [aria-disabled=true]') !== null;
    const name = target === document.body || type !== 'click' ? '' : describeElement(target).replace(/\d+/g, '');
    this.last.events.push(`${type} ${this.targets.get(target)} ${name}${isOff ? ' off' : ''}`);
  }
}
