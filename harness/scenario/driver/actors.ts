import { AsyncLocalStorage } from 'node:async_hooks';
import type { Run } from '../run';
import type { Mover } from './mover';

export interface RunningActor {
  name: string;
  steps: number;
  busy: boolean;
}

/**
 * The scripts that `sim.actor` runs beside the scenario. Their steps are made one at a time, when the driver picks
 * them.
 */
export class Actors {
  /** The actors whose scripts have not ended. */
  readonly running = new Set<RunningActor>();
  private waiters: { holds(): boolean; resume(): void; sleeps: boolean }[] = [];
  readonly names = new Set<string>();
  /**
   * Tells which actor is calling. It is made on first use, because it slows every promise of the process while it is
   * on.
   */
  private storage: AsyncLocalStorage<RunningActor> | undefined;

  constructor(
    private readonly run: Pick<Run, 'world' | 'cleanups' | 'fail'>,
    private readonly mover: Pick<Mover, 'acting' | 'actorsMove' | 'offers'>,
  ) {}

  /** The actor whose script is calling, if it is not the scenario. */
  get calling(): RunningActor | undefined {
    return this.storage?.getStore();
  }

  get waiting(): boolean {
    return this.waiters.length > 0;
  }

  get sleeping(): boolean {
    return this.waiters.some(({ sleeps }) => sleeps);
  }

  start(name: string, script: () => unknown): void {
    if (!this.storage) {
      const storage = new AsyncLocalStorage<RunningActor>();
      this.run.cleanups.push(() => storage.disable());
      this.storage = storage;
    }
    this.names.add(name);
    const actor = { name, steps: 0, busy: false };
    this.running.add(actor);
    void this.storage
      .run(actor, async () => script())
      .catch((error) => this.run.fail(error))
      .finally(() => this.running.delete(actor));
  }

  /**
   * Adds an actor's step to the moves that could come next. Resolves to the result of `body` once the driver has picked
   * it.
   */
  offer<T>(actor: RunningActor, name: string, body: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      const take = async (): Promise<number> => {
        this.mover.offers = this.mover.offers.filter((other) => other !== offer);
        this.mover.acting = actor.name;
        await body().then(resolve, reject);
        await this.run.world.loop.turn();
        this.mover.acting = undefined;
        return this.mover.actorsMove;
      };
      const label = `step ${++actor.steps} of ${actor.name}`;
      const offer = { key: `${label} (${name})`, thread: `actor ${actor.name}`, label, needs: [], take };
      this.mover.offers.push(offer);
    });
  }

  sleep(actor: RunningActor, ms: number): Promise<void> {
    const { clock } = this.run.world;
    const endMs = clock.nowMs + ms;
    if (ms > 0) clock.setAlarm(`the pause of ${actor.name}`, ms, () => {});
    return this.waitFor(() => clock.nowMs >= endMs, true);
  }

  waitFor(holds: () => boolean, sleeps = false): Promise<void> {
    return new Promise((resume) => this.waiters.push({ holds, resume, sleeps }));
  }

  /** Resumes each actor whose wait is over. Returns true if there was one. */
  async wake(): Promise<boolean> {
    const over = this.waiters.filter(({ holds }) => holds());
    if (over.length === 0) return false;
    this.waiters = this.waiters.filter((waiter) => !over.includes(waiter));
    for (const { resume } of over) resume();
    await this.run.world.loop.turn();
    return true;
  }
}
