import { RunVersion } from '../../search/versions';
import { BusyWait } from './busy-wait';
import { Clock } from './clock';
import { Detours } from './detours';
import { EventLoop, type LoopObserver } from './event-loop';
import { Frames } from './frames';
import { IdleCallbacks } from './idle';
import { RandomStreams } from './random-streams';
import { Timers } from './timers';

const FIRST_ID = 7e14;
const IDS_PER_RUN = 1e7;
let runsStarted = 0;

/** The clock, the task queues and the random numbers of one run. */
export class World {
  readonly clock = new Clock();
  readonly busyWait = new BusyWait(this.clock);
  readonly detours = new Detours();
  readonly version = new RunVersion();
  readonly loop: EventLoop;
  readonly timers: Timers;
  readonly frames: Frames;
  readonly idle: IdleCallbacks;
  readonly randomStreams: RandomStreams;
  readonly random: () => number;
  /**
   * No two runs share a timer id. Otherwise a module that kept an id could cancel an unrelated timer in the next run.
   */
  private readonly idBase = FIRST_ID + runsStarted++ * IDS_PER_RUN;
  lastId = this.idBase;

  constructor(seed: number, observer: LoopObserver & { paint(): void }) {
    const newId = (): number => ++this.lastId;
    this.loop = new EventLoop(observer);
    this.timers = new Timers(this.loop, this.clock, newId);
    this.frames = new Frames(this.loop, this.clock, newId, () => observer.paint());
    this.idle = new IdleCallbacks(this.loop, this.clock, this.frames, newId);
    this.randomStreams = new RandomStreams(seed);
    this.random = this.randomStreams.next;
  }

  /** Whether `id` came from a run, this or an earlier one, and not from a real timer. */
  static isVirtualId(id: unknown): id is number {
    return typeof id === 'number' && id > FIRST_ID;
  }

  /** Whether something other than a repeating timer will happen if time passes. */
  get waiting(): boolean {
    return this.timers.waiting || this.frames.expected || this.idle.waiting;
  }

  /** Numbers this run's timer ids from 1, so that a trace that shows one is the same in every run. */
  withStableIds(text: string): string {
    return text.replace(/\b7\d{14}\b/g, (digits) => {
      const id = Number(digits);
      return id > this.idBase && id <= this.lastId ? String(id - this.idBase) : digits;
    });
  }
}
