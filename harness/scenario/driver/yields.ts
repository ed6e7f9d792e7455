import type { Run } from '../run';

/** React's scheduler yields once a task has lasted this long. */
const SLICE_MS = 5;

/** `render`: between two components. `commit`: between a commit and the work after it, such as its passive effects. */
export type YieldPoint = 'render' | 'commit';

/**
 * Virtual time stands still in a task, so React never runs out of time and yields, as it does in a
 * browser when work is slow. This answers the scheduler's question with a later time, where told to.
 */
export class Yields {
  /** The yield point at which React's last task stopped, if it paused. */
  last: YieldPoint | undefined;
  private yieldPoints = 0;
  private workSeen = 0;
  private effectsSeen = 0;
  private yielding = false;

  /**
   * `decide` returns how many milliseconds the work so far took if React should yield, and `undefined` if it should go
   * on.
   */
  constructor(
    private readonly run: Pick<Run, 'world' | 'recorder' | 'probe' | 'ended'>,
    private readonly decide: (yieldPoint: YieldPoint, number: number) => number | undefined,
  ) {}

  watch(): void {
    this.run.world.busyWait.skew = (callerNames) => this.skew(callerNames);
  }

  beginMove(isReact: boolean): void {
    this.yielding = false;
    this.workSeen = this.work;
    this.effectsSeen = this.run.recorder.trace.effects.length;
    if (isReact) this.last = undefined;
  }

  private get work(): number {
    const { renders, commits } = this.run.recorder.trace;
    return renders.length + commits.length;
  }

  private skew(callerNames: () => string[]): number {
    const { world, ended, probe } = this.run;
    if (ended || world.loop.current?.actor !== 'react') return 0;
    if (!this.yielding && this.work === this.workSeen) return this.afterEffects(callerNames);
    if (!this.yielding && probe.mayYield?.() === false) return 0;
    const [, asker = '', loop = ''] = callerNames();
    if (!/shouldYield/.test(asker)) return 0;
    if (this.yielding) return SLICE_MS;
    this.workSeen = this.work;
    this.effectsSeen = this.run.recorder.trace.effects.length;
    const yieldPoint = loop.startsWith('workLoopConcurrent') ? 'render' : 'commit';
    const tookMs = yieldPoint === 'render' || probe.hasWork() ? this.decide(yieldPoint, ++this.yieldPoints) : undefined;
    if (tookMs === undefined) return 0;
    world.clock.tick(tookMs);
    this.yielding = true;
    this.last = yieldPoint;
    return SLICE_MS;
  }

  /**
   * If effects are slow, React yields after them. A timer that is due then fires before the render that the effects
   * asked for.
   */
  private afterEffects(callerNames: () => string[]): number {
    const { world, recorder, probe } = this.run;
    const { length } = recorder.trace.effects;
    const timer = length > this.effectsSeen && world.loop.ready.find(({ actor }) => actor === 'timers');
    if (!timer || !probe.hasWork() || probe.mayYield?.() === false || !/shouldYield/.test(callerNames()[1] ?? ''))
      return 0;
    this.effectsSeen = length;
    this.yielding = world.detours.take(
      'React pauses after effects',
      `${timer.label} fired before React rendered`,
      'react',
      { subject: timer.label },
    );
    return this.yielding ? SLICE_MS : 0;
  }
}
