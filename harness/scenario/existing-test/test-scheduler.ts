import type { Task } from '../../browser/loop/event-loop';
import type { Timer, TimerTask } from '../../browser/loop/timers';
import { deliver } from '../../browser/moves/reply';
import type { Mover } from '../driver/mover';
import { PATIENCE_MS } from '../driver/slowness';
import type { Run } from '../run';
import { readPage } from '../same-page';
import { fakeClock } from './fake-clock';
import type { MockReplies } from './replies';
import { type HeldReplies, TestWaits } from './test-waits';
import type { ReplySchedule, TestRunResult } from './types';

/** How long the app's timers may run ahead of a held reply. A slower one would outlast Testing Library's own wait. */
export const SLOW_MS = 1000;
/** After this long with no input and no reply, the app counts as at rest. */
const REST_MS = 10_000;
/** A wait looks again this often, for a change that is not on the page. */
const POLL_MS = 50;
/** Work outside the run, such as MSW's, gets this many turns of the real event loop before virtual time moves on. */
const REAL_POLLS = 25;
const MAX_ROUNDS_OF_REST = 50;
/** Before version 3, the timers of a wait were told from the app's by the names of their callbacks. */
const WAIT_CALLBACKS = ['checkRealTimersCallback', 'check', 'handleTimeout'];
/** The suite's fake timers are advanced in steps of this length, so that what one step starts can follow in the next. */
const FAKE_STEP_MS = 250;

/** Runs the tasks, timers and replies of a run in which an existing test, and not a scenario, makes the inputs. */
export class TestScheduler implements HeldReplies {
  readonly waits: TestWaits;
  readonly pages: Pick<TestRunResult, 'pageAtPoint' | 'pageAtEnd'> = {};
  releases = 0;
  /** While set, React's tasks wait until the test has gone on. */
  holdsReact = false;
  private readonly jobs: (() => Promise<void>)[] = [];
  private patientSinceMs = 0;
  private lastReplyMs = 0;
  private realPolls = 0;
  private fakeNow: number | undefined;

  constructor(
    private readonly run: Pick<Run, 'world' | 'host' | 'mounted' | 'writes'>,
    private readonly mover: Mover,
    private readonly replies: MockReplies,
    private readonly schedule: ReplySchedule,
  ) {
    this.waits = new TestWaits(run.world, this);
  }

  get keepsOne(): boolean {
    return this.schedule.further !== undefined && this.replies.point !== undefined && this.replies.held.length > 0;
  }

  /** Whether the running task is React's, and has left work for another. */
  get reactGoesOn(): boolean {
    const { current, ready } = this.run.world.loop;
    return current?.actor === 'react' && ready.some((task) => task.actor === 'react' && this.mover.matters(task));
  }

  /** Whether a timer of the app's fires within `ms`. */
  timerWithin(ms: number): boolean {
    const { timers, clock, frames } = this.run.world;
    return ms > 0 && (frames.waiting || timers.dueBy(clock.nowMs + ms).some((timer) => !this.isOfWait(timer)));
  }

  /** Starts the test's code, and makes moves until that is over. False if it waited `idleMs` of real time for nothing. */
  async play(start: () => Promise<void>, idleMs: number): Promise<boolean> {
    const { loop, clock } = this.run.world;
    let done = false;
    await this.inTask(() => void start().finally(() => (done = true)));
    const endMs = clock.nowMs + PATIENCE_MS;
    for (let idleSince = process.uptime(); !done; ) {
      const job = this.jobs.shift();
      if (job) await job();
      else if (!(await this.moveOn(endMs))) {
        if (process.uptime() - idleSince > idleMs / 1000) return false;
        await this.run.host.sleep(1);
        continue;
      }
      idleSince = process.uptime();
    }
    await loop.turn();
    return true;
  }

  /** The test's code awaits this. `work` makes its moves, React finishes, and then the test goes on in a new task. */
  between(work?: () => Promise<void>): Promise<void> {
    return new Promise((resume) =>
      this.jobs.push(async () => {
        await work?.();
        while (await this.urgent(this.waits.areOpen));
        this.holdsReact = false;
        await this.inTask(resume);
      }),
    );
  }

  /** From now, the app's timers may again run ahead of a held reply for `SLOW_MS`. */
  renewPatience(): void {
    this.patientSinceMs = this.run.world.clock.nowMs;
  }

  /** Releases the first held reply. Gives false if there is none. */
  releaseOne(): boolean {
    const [first] = this.replies.held;
    if (!first) return false;
    this.replies.release(first);
    this.releases++;
    this.renewPatience();
    return true;
  }

  /** Makes every move that needs no time, with the network's replies if they are wanted. */
  async flush(network = true): Promise<void> {
    for (;;) {
      if (await this.urgent(network)) continue;
      const task = this.nextTask;
      if (!task) return;
      await this.move(task);
    }
  }

  /** Lets up to `ms` pass, for as long as `worthIt` holds of the time that is left. */
  async pass(ms: number, worthIt = (leftMs: number) => this.timerWithin(leftMs)): Promise<void> {
    const { clock } = this.run.world;
    const endMs = clock.nowMs + ms;
    for (await this.flush(); clock.nowMs < endMs && worthIt(endMs - clock.nowMs); await this.flush()) {
      this.mover.passTime(endMs);
    }
  }

  /** Gives the app `SLOW_MS` to send its requests, on the suite's fake timers too, and answers all that are not held. */
  async answerOthers(): Promise<void> {
    const isServing = (): boolean => this.replies.pending.some(({ overNetwork, settled }) => overNetwork && !settled);
    await this.pass(SLOW_MS);
    for (let ms = 0; ms < SLOW_MS && fakeClock(this.run.world.version)?.countTimers?.(); ms += FAKE_STEP_MS) {
      await this.inTask(() => fakeClock(this.run.world.version)?.tick?.(FAKE_STEP_MS));
      await this.flush();
    }
    for (let polls = 0; polls < REAL_POLLS && isServing(); polls++) {
      await this.run.host.sleep(1);
      await this.pass(SLOW_MS, (leftMs) => isServing() && this.timerWithin(leftMs));
    }
  }

  /** Brings the app to rest: its timers fire first, then the held replies come, and then whatever those start finishes. */
  async rest(): Promise<void> {
    const { world } = this.run;
    this.renewPatience();
    await this.pass(this.patienceMs);
    for (let round = 0; round < MAX_ROUNDS_OF_REST && this.releaseOne(); round++) await this.pass(this.patienceMs);
    await this.pass(REST_MS, (leftMs) => world.waiting && this.timerWithin(leftMs));
  }

  /** Notes the page at rest, unless the suite's fake timers keep the app from coming to rest. */
  async readAtRest(name: keyof typeof this.pages): Promise<void> {
    await this.rest();
    this.run.writes?.end();
    const fake = fakeClock(this.run.world.version);
    if (!fake || fake.countTimers?.() === 0) this.pages[name] = readPage(this.run);
  }

  /** How much longer a held reply may be kept waiting by the app's timers. */
  private get patienceMs(): number {
    const { dueMs = Number.POSITIVE_INFINITY } = this.schedule;
    return Math.min(this.patientSinceMs + SLOW_MS, dueMs) - this.run.world.clock.nowMs;
  }

  /** The timers of Testing Library and user-event would fill the timeline, so they show only if something happens in them. */
  private move(task: Task & TimerTask): Promise<void> {
    const { timer } = task;
    if (timer && (this.isOfWait(timer) || (!timer.name && timer.delayMs === 0 && !timer.repeats))) task.quiet = true;
    else if (timer && timer.delayMs > 0) this.notePassing(timer);
    return this.mover.move(task);
  }

  /** If a mock answers after 20 ms and the test then sleeps for 100 ms, no machine is so busy that the sleep ends first. */
  private notePassing({ wait }: Timer): void {
    if (!this.run.world.version.has('timers keep their order')) return;
    for (const reply of this.replies.held)
      reply.passedByTimer ||= reply.settled && !reply.overNetwork && wait.fromMs >= reply.request.asked.atMs;
  }

  private isOfWait({ name, ofTheTest = false }: Timer): boolean {
    return this.run.world.version.has('waits own their timers') ? ofTheTest : WAIT_CALLBACKS.includes(name);
  }

  private get nextTask(): Task | undefined {
    return this.run.world.loop.ready.find(({ actor }) => !this.holdsReact || actor !== 'react');
  }

  private inTask(action: () => void): Promise<void> {
    const run = (): void => this.run.world.loop.callback(action);
    return this.mover.move({ actor: 'script', label: 'script', quiet: true, chain: 0, run });
  }

  /** Runs a task of React's, or else delivers a reply. Both go ahead of timers, since no timer of Node's is under 1 ms. */
  private async urgent(network: boolean): Promise<boolean> {
    const { latency } = this.schedule;
    const reactWaits = this.holdsReact || (latency === 'together' && this.replies.deliverable.length > 0);
    const task = this.run.world.loop.ready.find(
      ({ actor }) => actor !== 'timers' && !(reactWaits && actor === 'react'),
    );
    const prompt = network || (latency !== 'lagging' && latency !== 'slow');
    const reply = task ? undefined : this.replies.deliverable.find(({ overNetwork }) => prompt || !overNetwork);
    if (task) await this.move(task);
    else if (reply) {
      await deliver(this.mover, reply.request);
      this.lastReplyMs = this.run.world.clock.nowMs;
    }
    return Boolean(task ?? reply);
  }

  /** Makes one move while the test awaits something. Gives false if only work outside the run can help the test. */
  private async moveOn(endMs: number): Promise<boolean> {
    const { loop, clock } = this.run.world;
    if (await this.urgent(loop.ready.length === 0)) return true;
    const task = this.nextTask;
    if (task) {
      this.realPolls = 0;
      await this.move(task);
      return true;
    }
    const appGoesOn = this.timerWithin(this.patienceMs);
    if (!appGoesOn && this.realWorkMayEnd()) return false;
    const hasLooked = !this.waits.areOpen || clock.nowMs > Math.max(this.lastReplyMs, this.patientSinceMs) + POLL_MS;
    const needsReply = !appGoesOn && (hasLooked || clock.nextAlarmMs === undefined);
    if (needsReply && this.keepsOne && this.waits.canStarve) {
      await this.inTask(() => this.waits.starve());
      return true;
    }
    if (needsReply && this.releaseOne()) return true;
    if (clock.nextAlarmMs === undefined || clock.nowMs >= endMs) return false;
    this.mover.passTime(endMs);
    return true;
  }

  /** Whether to give real work more time: MSW may be answering, fake timers may advance, or the test may await a file. */
  private realWorkMayEnd(): boolean {
    const now = fakeClock(this.run.world.version)?.now;
    if (now !== this.fakeNow) [this.fakeNow, this.realPolls] = [now, 0];
    const serves = this.replies.pending.some(({ overNetwork, settled }) => overNetwork && !settled);
    return (!this.waits.areOpen || now !== undefined || serves) && this.realPolls++ < REAL_POLLS;
  }
}
