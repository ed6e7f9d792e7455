import type { PendingRequest } from '../../browser/network/request';
import type { ScriptStep } from '../../report/script';
import { groupBy } from '../../trace/group-by';
import { literal } from '../code';
import type { SettleLimits } from '../driver/waiting';
import type { Sim } from '../sim/sim';
import { type StepContext, step } from '../sim/step-context';
import type { RequestLog } from './request-log';

/** How long the patient user waits after the last request that was new, and how long at most. */
const QUIET_MS = 3000;
const MAX_REST_MS = 15_000;
/** The time between two inputs of a hasty user, which is about that between the clicks of a double click. */
export const HASTE_MS = 150;
/** A request at the end of a chain this long is a long poll, in which each reply starts the next. It is left waiting. */
const LONG_POLL_CHAIN = 100;

export type RequestFilter = (request: PendingRequest) => boolean;
const NONE: RequestFilter = () => false;

/** How the made-up user waits. Each wait is a step of `sim`, and is written to `script` as one. */
export class Pace {
  private readonly settle: (limits: SettleLimits) => Promise<boolean>;

  constructor(
    private readonly sim: Sim,
    context: StepContext,
    private readonly log: RequestLog,
    private readonly script: ScriptStep[],
  ) {
    this.settle = step(context, 'settle', (limits: SettleLimits) => context.driver.waiting.settle(limits));
  }

  /** Waits until the app has asked for nothing new for `quietMs`. A poll asks for the same again, and does not count. */
  rest(quietMs = QUIET_MS, isHeld = NONE): Promise<void> {
    const { sim, log } = this;
    const startMs = sim.now;
    const over = new Set(log.all.filter((request) => log.servedAtMs(request) !== undefined));
    const remainingMs = (): number => {
      const recent = log.all.filter((request) => !over.has(request) && !log.intervalOrigins.has(request));
      const firsts = [...groupBy(recent, ({ spec }) => spec.call?.url ?? spec.name).values()];
      const lastMs = Math.max(startMs, ...firsts.map(([first]) => log.servedAtMs(first as PendingRequest) ?? sim.now));
      return Math.min(lastMs + quietMs, startMs + MAX_REST_MS) - sim.now;
    };
    return this.logged(isHeld, async (except) => {
      for (let maxMs = quietMs; maxMs > 0; maxMs = remainingMs()) {
        if (await this.settle({ except, maxMs })) return true;
      }
      return false;
    });
  }

  /** Answers every request but those of `isHeld`, until `isReady` holds. False if it did not come to hold. */
  async waitFor(isReady: () => boolean, isHeld: RequestFilter): Promise<boolean> {
    if (isReady()) return true;
    await this.logged(isHeld, (except) => this.settle({ except, maxMs: QUIET_MS, until: isReady }).then(() => false));
    return isReady();
  }

  async hurry(): Promise<void> {
    this.script.push({ kind: 'advance', ms: HASTE_MS });
    await this.sim.advance(HASTE_MS);
  }

  /** `wait` resolves to true if nothing was left to wait for. It is written down even if the run fails during it. */
  private async logged(isHeld: RequestFilter, wait: (except: RequestFilter) => Promise<boolean>): Promise<void> {
    const except: RequestFilter = (request) => isHeld(request) || request.asked.chain > LONG_POLL_CHAIN;
    const [startMs, moves] = [this.sim.now, this.sim.trace.moves.length];
    let isAtRest = true;
    try {
      isAtRest = await wait(except);
    } finally {
      const held = this.log.all.filter((request) => request.isPending && except(request)).map(({ id }) => id);
      const options = { ...(held.length > 0 && { except: held }), ...(!isAtRest && { maxMs: this.sim.now - startMs }) };
      const args = Object.keys(options).length > 0 ? [literal(options)] : [];
      if (isAtRest || this.sim.now > startMs || this.sim.trace.moves.length > moves)
        this.script.push({ kind: 'settle', args });
    }
  }
}
