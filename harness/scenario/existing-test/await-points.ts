import { describeElement } from '../../browser/input/describe';
import type { Restore } from '../../react/intercept';
import { wrapTimers } from '../../react/libraries/library-timers';
import type { ExistingTestListener } from '../../react/libraries/testing-library';
import { isUserEventTimer } from '../../react/libraries/user-event';
import type { RunVersion } from '../../search/versions';
import type { Recorder } from '../../trace/recorder';
import { fakeClock } from './fake-clock';
import type { MockReplies } from './replies';
import { SLOW_MS, type TestScheduler } from './test-scheduler';
import type { AwaitPoint, ReplySchedule } from './types';

/** If a test delays a reply for longer than this, it wants the reply pending, and a busy machine would not make it early. */
const NEARLY_DUE_MS = 250;
/** A busy machine can take this long from a wait's match to the next line of the test. */
const AFTER_MATCH_MS = 50;
/** How long an input takes at the latency `leisurely`. */
const LEISURE_MS = 40;
const INPUT_EVENTS = ['mousedown', 'click', 'keydown', 'input', 'change', 'submit'];

/** Whether the timeline names the input by this event. A `mousedown` leaves that to its click, and a letter to its `input`. */
const standsForInput = (event: Event): boolean =>
  event.type === 'keydown' ? (event as KeyboardEvent).key?.length > 1 : event.type !== 'mousedown';

export interface Asker {
  element: Element;
  isEnter: boolean;
}

/** The places where a test awaits Testing Library. At each, the reply schedule says what happens before the test goes on. */
export class AwaitPoints implements ExistingTestListener {
  readonly all: AwaitPoint[] = [];
  /** The latest input before the held request, which probably led to it. */
  asker: Asker | undefined;
  private latestInput: Asker | undefined;
  /** Called on the way into each await point. */
  onPoint = (): void => {};
  onFired = (): void => {};
  /** How many calls of user-event and waits are open. Only the outermost is an await point. */
  private open = 0;
  private replyHasCome = false;
  private stopCatching: Restore = () => {};
  private readonly targets = new Map<EventTarget, number>();

  constructor(
    private readonly recorder: Recorder,
    private readonly version: RunVersion,
    private readonly scheduler: TestScheduler,
    private readonly replies: MockReplies,
    private readonly schedule: ReplySchedule,
  ) {
    this.add('start');
    replies.onTraffic = (asked) => {
      this.last.asks ||= asked && !this.replyHasCome;
      this.replyHasCome ||= !asked;
      if (schedule.further && asked && replies.all.at(-1)?.key === schedule.held[0]?.[0]) this.asker = this.latestInput;
    };
    for (const type of INPUT_EVENTS) window.addEventListener(type, (event) => this.noteTarget(event), true);
    window.addEventListener('keyup', () => this.keyEnded(), true);
  }

  /** A call of user-event. */
  async input<T>(make: () => Promise<T>): Promise<T> {
    if (this.open > 0) return make();
    this.open++;
    try {
      const work = this.enter('input');
      if (work) await this.scheduler.between(work);
      const { moves } = this.recorder.trace;
      const { length } = moves;
      const result = await make().finally(() => this.stopCatching());
      if (!moves.slice(length).some(({ actor }) => actor === 'user')) this.keepInput();
      await this.scheduler.between(this.enter('after'));
      return result;
    } finally {
      this.open--;
    }
  }

  /** Called after each event of Testing Library's. Outside user-event, as with `fireEvent`, one event is a whole input. */
  fired(): void {
    if (this.open === 0) this.keepInput();
    this.onFired();
  }

  /** A `findBy…` or a `waitFor`. `around` is Testing Library's own wrapper; a wait of the runner's has none. */
  async wait<T>(
    start: () => Promise<T>,
    around?: (start: () => Promise<T>) => Promise<T>,
    isWaitFor = false,
  ): Promise<T> {
    const { scheduler, schedule, replies } = this;
    const isPoint = this.open++ === 0 && replies.point !== undefined;
    const work = isPoint && this.enter('wait');
    const point = isPoint ? this.all.length - 1 : -1;
    const source = !around ? 'runner' : isWaitFor ? 'waitFor' : 'other library';
    // Testing Library goes on from a zero timer, which can fire before React's next task. Under fake timers it never does.
    const onMatch = (): void => {
      if (!isPoint || !isWaitFor || !scheduler.reactGoesOn || fakeClock()) return;
      this.last.matchedIn = this.recorder.trace.moves.length - 1;
      scheduler.holdsReact = schedule.hurries?.includes(point) ?? false;
    };
    const run = (): Promise<T> => scheduler.waits.run(start, { source, onMatch });
    try {
      if (work) await scheduler.between(work);
      const result = await (around ? around(run) : run());
      await scheduler.between(this.lingersAfter(point) ? () => this.linger(AFTER_MATCH_MS) : undefined);
      return result;
    } finally {
      this.open--;
    }
  }

  /** The end of an `act` that is awaited. */
  afterAct(): Promise<void> {
    // Before release 13, React Testing Library puts each wait in an `act`, which runs all of React's work before it ends.
    this.scheduler.holdsReact = false;
    return this.scheduler.between(this.open === 0 ? this.enter('after') : undefined);
  }

  /** In version 2, the user lingered at the start of every kind of await point. */
  private lingersAfter(point: number): boolean {
    const { lingers } = this.schedule;
    return lingers.includes(point) && this.all[point]?.kind === 'wait' && this.version.has('timers keep their order');
  }

  /** Lets up to `ms` pass, for as long as a mock's timer could bring a reply in that time. */
  private linger(ms: number): Promise<void> {
    const isPending = (): boolean => this.replies.pending.some(({ realTime, settled }) => realTime && !settled);
    return this.scheduler.pass(ms, (leftMs) => isPending() && this.scheduler.timerWithin(leftMs));
  }

  private get last(): AwaitPoint {
    return this.all.at(-1) as AwaitPoint;
  }

  private add(kind: AwaitPoint['kind']): number {
    const move = this.recorder.trace.moves.length;
    this.replyHasCome = false;
    return this.all.push({ kind, events: [], asks: false, timerWaits: this.scheduler.timerWithin(SLOW_MS), move }) - 1;
  }

  /** Adds an await point, and gives the work that the schedule wants done there, if there is any. */
  private enter(kind: AwaitPoint['kind']): (() => Promise<void>) | undefined {
    const { scheduler, replies, schedule } = this;
    if (replies.point === undefined) return undefined;
    this.onPoint();
    const point = this.add(kind);
    replies.point = point;
    scheduler.renewPatience();
    const works = [
      schedule.latency === 'lagging' && kind === 'input' && replies.deliverable.length > 0 && (() => scheduler.flush()),
      schedule.latency === 'leisurely' && kind === 'after' && (() => scheduler.pass(LEISURE_MS)),
      schedule.pauses.includes(point) && (() => scheduler.pass(SLOW_MS)),
      schedule.lingers.includes(point) && !this.lingersAfter(point) && (() => this.linger(NEARLY_DUE_MS)),
      schedule.restAt === point && (() => scheduler.readAtRest('pageAtPoint')),
      ...replies.dueAt(point).map((reply) => () => {
        replies.release(reply);
        return scheduler.flush();
      }),
    ].filter((work) => work !== false);
    if (works.length === 0) return undefined;
    return async () => {
      for (const work of works) await work();
      [this.replyHasCome, this.last.asks, this.last.move] = [false, false, this.recorder.trace.moves.length];
    };
  }

  /** Puts an input on the timeline though nothing rendered. It may have set a ref that a pending reply will read. */
  private keepInput(): void {
    if (this.replies.point !== undefined && this.replies.pending.length > 0) this.recorder.keepInput();
  }

  /** user-event goes on to the next key from a timer, so that timer becomes an await point. */
  private keyEnded(): void {
    this.stopCatching();
    if (this.open === 0 || this.scheduler.waits.areOpen) return;
    this.stopCatching = wrapTimers((goOn, _, stack) => {
      if (!isUserEventTimer(stack())) return undefined;
      this.stopCatching();
      return () => {
        const work = this.enter('key');
        if (work) void this.scheduler.between(work).then(goOn);
        else goOn();
      };
    });
  }

  /** Notes the target of an event, so that two runs can be checked for an input that met different controls. */
  private noteTarget(event: Event): void {
    const { type, target } = event;
    if (!(target instanceof Element) || this.replies.point === undefined) return;
    if (standsForInput(event)) this.keepInput();
    if (!this.targets.has(target)) this.targets.set(target, this.targets.size);
    const isOff = target.closest('[disabled], [readonly], [aria-disabled=true]') !== null;
    // Enter in a field is followed by a click on the form's submit button, and by the submit itself.
    if (type !== 'submit' && !(type === 'click' && this.latestInput?.isEnter))
      this.latestInput = { element: target, isEnter: (event as KeyboardEvent).key === 'Enter' };
    // React ignores a click on a disabled control, but `fireEvent.change` gets through.
    if (this.schedule.further && isOff && !(event instanceof MouseEvent && target.matches(':disabled')))
      this.replies.unreal = 'after a skipped wait, the test used a control that no user could have';
    const name = target === document.body || type !== 'click' ? '' : describeElement(target).replace(/\d+/g, '');
    this.last.events.push(`${type} ${this.targets.get(target)} ${name}${isOff ? ' off' : ''}`);
  }
}
