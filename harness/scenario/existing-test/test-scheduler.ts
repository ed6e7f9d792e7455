import type { Task } from '../../browser/loop/event-loop';
import { deliver } from '../../browser/moves/reply';
import type { Mover } from '../driver/mover';
import { PATIENCE_MS } from '../driver/slowness';
import type { Run } from '../run';
import type { MockReplies, PendingReply } from './replies';
import type { ReplySchedule } from './types';

/** How long the app's timers may run ahead of a held reply. A slower one would outlast Testing Library's own wait. */
export const SLOW_MS = 1000;
/** After this long with no input and no reply, the app counts as at rest. */
const REST_MS = 10_000;
/** A wait looks again this often, for a change that is not on the page. */
const POLL_MS = 50;
/** Turns of the real event loop that work outside the run gets before virtual time moves on without it. */
const REAL_POLLS = 25;
const MAX_ROUNDS_OF_REST = 50;
const WAIT_TIMERS = /\((checkRealTimersCallback|check|handleTimeout),/;

/** The clock of the suite's own fake timers. That of Jest's legacy kind cannot be read. */
export function fakeClock(): { now?: number; countTimers?(): number } | undefined {
  return Reflect.get(setTimeout, 'clock') ?? (Reflect.get(setTimeout, '_isMockFunction') ? {} : undefined);
}

/** Makes the moves of a run in which a test's own code, and no script, says what happens. */
export class TestScheduler {
  /** How many held replies have been let go because the test could not go on. */
  releases = 0;
  /** How many of the test's waits are open. */
  waits = 0;
  private readonly jobs: (() => Promise<void>)[] = [];
  private patientSinceMs = 0;
  private lastReplyMs = 0;
  private realPolls = 0;
  private fakeNow: number | undefined;

  constructor(
    private readonly run: Pick<Run, 'world' | 'host'>,
    private readonly mover: Mover,
    private readonly replies: MockReplies,
    private readonly schedule: ReplySchedule,
  ) {}

  /** Whether a timer of the app's fires within `ms`. */
  timerWithin(ms: number): boolean {
    const { timers, clock, frames } = this.run.world;
    return ms > 0 && (frames.waiting || timers.dueBy(clock.nowMs + ms).some(({ label }) => !WAIT_TIMERS.test(label)));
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

  /** For the test's code to await: `work` makes its moves, React finishes, and the test goes on in a task. */
  between(work?: () => Promise<void>): Promise<void> {
    return new Promise((resume) =>
      this.jobs.push(async () => {
        await work?.();
        while (await this.urgent(this.waits > 0));
        await this.inTask(resume);
      }),
    );
  }

  /** The test has come to a gap, so a held reply may take its time anew. */
  renewPatience(): void {
    this.patientSinceMs = this.run.world.clock.nowMs;
  }

  /** Lets go of the first held reply. False if there is none. */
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
      const [task] = this.run.world.loop.ready;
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

  /** The held replies come last, and then whatever they start runs out. */
  async rest(): Promise<void> {
    const { world } = this.run;
    this.renewPatience();
    await this.pass(this.patienceMs);
    for (let round = 0; round < MAX_ROUNDS_OF_REST && this.releaseOne(); round++) await this.pass(this.patienceMs);
    await this.pass(REST_MS, (leftMs) => world.waiting && this.timerWithin(leftMs));
  }

  /** How much longer a held reply may be kept waiting by the app's timers. */
  private get patienceMs(): number {
    const { dueMs = Number.POSITIVE_INFINITY } = this.schedule;
    return Math.min(this.patientSinceMs + SLOW_MS, dueMs) - this.run.world.clock.nowMs;
  }

  /** The timers with which Testing Library goes on would fill the timeline. */
  private move(task: Task): Promise<void> {
    task.quiet ||= task.label === 'setTimeout(anonymous, 0)' || WAIT_TIMERS.test(task.label);
    return this.mover.move(task);
  }

  private inTask(action: () => void): Promise<void> {
    const run = (): void => this.run.world.loop.callback(action);
    return this.mover.move({ actor: 'script', label: 'script', quiet: true, chain: 0, run });
  }

  /** React's tasks, and then replies, go ahead of timers, as they do in real time, where no timer is shorter than 1 ms. */
  private async urgent(network: boolean): Promise<boolean> {
    const { latency } = this.schedule;
    const reactWaits = latency === 'together' && this.replies.deliverable.length > 0;
    const task = this.run.world.loop.ready.find(
      ({ actor }) => actor !== 'timers' && !(reactWaits && actor === 'react'),
    );
    const prompt = network || (latency !== 'lagging' && latency !== 'slow');
    const reply = task ? undefined : this.replies.deliverable.find(({ overNetwork }) => prompt || !overNetwork);
    if (task) await this.move(task);
    else if (reply) await this.deliver(reply);
    return Boolean(task ?? reply);
  }

  private async deliver(reply: PendingReply): Promise<void> {
    this.replies.came(reply);
    await deliver(this.mover, reply.request);
    this.lastReplyMs = this.run.world.clock.nowMs;
  }

  /** One move while the test awaits something. False if that can only come from outside the run. */
  private async moveOn(endMs: number): Promise<boolean> {
    const { loop, clock } = this.run.world;
    if (await this.urgent(loop.ready.length === 0)) return true;
    const [task] = loop.ready;
    if (task) {
      this.realPolls = 0;
      await this.move(task);
      return true;
    }
    const appGoesOn = this.timerWithin(this.patienceMs);
    if (!appGoesOn && this.realWorkMayEnd()) return false;
    const hasLooked = this.waits === 0 || clock.nowMs > Math.max(this.lastReplyMs, this.patientSinceMs) + POLL_MS;
    if (!appGoesOn && (hasLooked || clock.nextAlarmMs === undefined) && this.releaseOne()) return true;
    if (clock.nextAlarmMs === undefined || clock.nowMs >= endMs) return false;
    this.mover.passTime(endMs);
    return true;
  }

  /** Fake timers advance by real ones, and a test may await anything. */
  private realWorkMayEnd(): boolean {
    const now = fakeClock()?.now;
    if (now !== this.fakeNow) [this.fakeNow, this.realPolls] = [now, 0];
    const serves = this.replies.pending.some(({ overNetwork, settled }) => overNetwork && !settled);
    return (this.waits === 0 || now !== undefined || serves) && this.realPolls++ < REAL_POLLS;
  }
}
