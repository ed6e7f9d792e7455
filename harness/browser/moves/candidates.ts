import type { PendingRequest } from '../../browser/network/requests';
import type { Option, Variation } from '../../search/chooser';
import { literal } from '../code';
import type { Run } from '../run';
import type { Actors } from './actors';
import { type Mover, matters } from './mover';

/** An app that tries again for ever is right to, and a run must let it succeed. */
const MAX_FAULTS = 5;

export interface Candidate extends Option {
  /** What `vary` must hold for a later candidate to pass it. Empty for an input, which any other may pass. */
  needs: Variation[];
  take(): Promise<void>;
}

/** What a step lets happen while it waits. */
export interface Wait {
  /** Time does not pass beyond this. */
  endMs: number;
  replies: boolean;
  /** Whether time may pass to an alarm that is not after `endMs`. */
  time: boolean;
}

/** Lists what could happen next, in the patient user's order: ready tasks, replies, actors, then the passing of time. */
export class Candidates {
  private lastNamed = 'start';
  private tasksSince = 0;
  private faultsTaken = 0;
  private readonly alarmsTaken = new Map<string, number>();

  constructor(
    private readonly run: Run,
    private readonly mover: Mover,
    private readonly actors: Actors,
    private readonly faults: boolean,
  ) {}

  /** Tasks have no names of their own, so they are known by what they follow. */
  private unnamedKey(kind: string): string {
    return `${kind} ${this.tasksSince} after ${this.lastNamed}`;
  }

  noteTaken({ key, thread, optional }: Option): void {
    if (optional) this.faultsTaken++;
    const unnamed = thread === 'tasks';
    this.tasksSince = unnamed ? this.tasksSince + 1 : 0;
    if (!unnamed) this.lastNamed = key;
  }

  list({ endMs, replies, time }: Wait): Candidate[] {
    const { clock, loop } = this.run.world;
    const head = this.mover.nextReady;
    const canPass = (request: PendingRequest): boolean => request.asked.posted <= (head?.serial ?? loop.posted);
    const inTime = (request: PendingRequest): boolean => request.asked.atMs <= endMs;
    return [
      ...this.readyTask(),
      ...(replies ? this.run.requests.replies.filter((r) => canPass(r) && inTime(r)) : []).flatMap((r) =>
        this.reply(r),
      ),
      ...(clock.nowMs <= endMs ? this.offers() : []),
      ...(time && !head && (clock.nextAlarmMs ?? endMs + 1) <= endMs ? [this.nextAlarm(endMs)] : []),
    ];
  }

  /** Ready tasks keep their order, as in Chromium, so only the oldest is a candidate. */
  private readyTask(): Candidate[] {
    const { mover, run } = this;
    const task = mover.nextReady;
    if (!task) return [];
    const react = mover.renderIsPaused ? 'slices' : 'react';
    const waiting = run.world.loop.ready.filter((other) => matters(run, other));
    const needs = waiting.map(({ actor }): Variation => (actor === 'react' ? react : 'timers'));
    const label = task.actor === 'react' ? "React's next task" : task.label;
    return [{ key: this.unnamedKey(task.actor), thread: 'tasks', label, needs, take: () => mover.move(task) }];
  }

  private reply(request: PendingRequest): Candidate[] {
    const { mover } = this;
    const { id } = request;
    const candidate = (verb: string, act: () => Promise<void>): Candidate => ({
      key: `${verb} ${id}`,
      thread: id,
      label: id,
      needs: ['replies'],
      take() {
        mover.transcript?.add(`await sim.${verb}(${literal(id)});`);
        return act();
      },
    });
    const success = request.inTransit
      ? candidate('arrive', () => mover.arrive(request))
      : candidate('resolve', () => mover.deliver(request));
    const fault = { ...candidate('reject', () => mover.deliver(request, request.failure())), optional: true };
    return this.faults && this.faultsTaken < MAX_FAULTS && request.outcome?.ok !== false ? [success, fault] : [success];
  }

  private offers(): Candidate[] {
    return this.actors.offers.map(({ actor: { name }, number, take, ...step }) => ({
      key: `step ${number} of ${name} (${step.name})`,
      thread: `actor ${name}`,
      label: `step ${number} of ${name}`,
      needs: [],
      take: async () => {
        this.mover.acting = name;
        await take();
        this.mover.acting = undefined;
      },
    }));
  }

  private nextAlarm(endMs: number): Candidate {
    const { mover, alarmsTaken } = this;
    const label = this.run.world.clock.nextAlarmLabel;
    const number = (alarmsTaken.get(label) ?? 0) + 1;
    const take = async (): Promise<void> => {
      alarmsTaken.set(label, number);
      mover.passTime(endMs);
      // To pass a timer that is due is the same as to come just before it.
      const task = mover.nextReady;
      if (task) await mover.move(task);
    };
    return { key: `${label} ${number}`, thread: 'time', label, needs: ['timers'], take };
  }
}
