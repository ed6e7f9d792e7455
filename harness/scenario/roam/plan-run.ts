import type { PendingRequest } from '../../browser/network/request';
import { serversOf } from '../sim/network-steps';
import { contextOf, type Scenario, type Sim } from '../sim/sim';
import type { StepContext } from '../sim/step-context';
import type { Observation } from './observation';
import { HASTE_MS, Pace, type RequestFilter } from './pace';
import { currentAddress, readLines } from './page-lines';
import type { Haste, UserPlan } from './plan';
import { RequestLog } from './request-log';
import { seeControls } from './seen-controls';
import { MadeUpUser, type UserOptions } from './user';

const MAX_WAVES = 3;
/** How long the slow replies stay away after the second input has led to its last request. A debounce is shorter. */
const HOLD_MS = 1500;
/** Pages are compared after this further wait, in which toasts go away and a period for undoing ends. */
const LINGER_MS = 7000;
const SHIFT_MS = 1777;

/** Plays one plan after the scenario, and writes what it sees into `seen`. */
export class PlanRun {
  readonly seen: Observation = {
    ...{ isLoaded: false, isCutShort: false, inputs: [], script: [], calls: [], callsBeforeSecond: 0 },
    ...{ slowIds: [], waves: [], controls: [], page: [], unserved: [] },
  };
  private readonly context: StepContext;
  private readonly log: RequestLog;
  private readonly pace: Pace;
  private readonly user: MadeUpUser;
  private isOwn: RequestFilter = () => true;

  constructor(
    private readonly sim: Sim,
    private readonly options: UserOptions,
  ) {
    this.context = contextOf(sim) as StepContext;
    this.log = new RequestLog(this.context.run);
    this.pace = new Pace(sim, this.context, this.log, this.seen.script);
    this.user = new MadeUpUser(sim, this.context, this.seen.script, options);
    this.seen.inputs = this.user.made;
  }

  /** The requests that the last of the plan's inputs has led to. */
  private get requests(): PendingRequest[] {
    return this.log.all.filter(this.isOwn);
  }

  /** Call it when the run is over, however it ended. */
  finish(): Observation {
    this.seen.calls = this.requests.map((request) => ({
      args: [],
      ...request.spec.call,
      id: request.id,
      isPeriodic: this.log.intervalOrigins.has(request),
    }));
    this.seen.harUses = this.context.run.harUses;
    return this.seen;
  }

  async play(scenario: Scenario, plan: UserPlan): Promise<void> {
    const { sim, seen, pace } = this;
    sim.wholeApp();
    // An answer such as 404 would make the app show errors and try again, which is not what is being tested.
    serversOf(sim).http.onUnhandled = ({ method, url }) => {
      seen.unserved.push(`${method} ${url.replace(location.origin, '').replace(/\?.*/, '')}`);
      return new Promise(() => {});
    };
    await scenario(sim);
    seen.isLoaded = true;
    const answered = new Set(this.log.all.filter(({ isPending }) => !isPending));
    this.isOwn = (request) => !answered.has(request);
    seen.isCutShort = !(await this.follow(plan));
    // A patient user who cannot make the second input still shows how the first one ends.
    if (seen.isCutShort && (!plan.patientSecond || seen.inputs.length < plan.inputs.length)) return;
    await pace.rest();
    if (!plan.haste && !plan.patientSecond) seen.controls = seeControls(this.user.latest, this.options.values);
    await pace.rest(LINGER_MS);
    seen.page = readLines(this.options.scriptNames);
  }

  /** False if the plan cannot be followed. */
  private async follow({ inputs, haste, patientSecond, isShifted }: UserPlan): Promise<boolean> {
    const { sim, seen, pace, user, context } = this;
    for (const [index, input] of inputs.entries()) {
      await pace.rest();
      if (index === inputs.length - 1) {
        if (isShifted) await this.shift();
        const { made } = context.run.requests;
        const { entries } = context.run.world.loop;
        // An interval that was running already makes its requests whatever the user does.
        this.isOwn = (request) =>
          request.serial >= made && (this.log.intervalOrigins.get(request) ?? Number.POSITIVE_INFINITY) > entries;
        seen.before = readLines();
      }
      if (!(await user.make(input))) return false;
    }
    if (isShifted && inputs.length === 0) await this.shift();
    if (haste) return this.hurry(haste);
    if (!patientSecond) await this.findWaves(sim.now);
    else await pace.rest();
    seen.callsBeforeSecond = this.requests.length;
    return !patientSecond || user.make(patientSecond, true);
  }

  private async shift(): Promise<void> {
    this.context.run.world.random();
    await this.sim.advance(SHIFT_MS);
  }

  /** Waits until the server has the replies ready, and then for as long as a quick hand takes. */
  private async waitInFlight(requests: PendingRequest[], isHeld: RequestFilter): Promise<void> {
    const { pace } = this;
    await pace.waitFor(() => requests.every((it) => this.log.servedAtMs(it) !== undefined || !it.isPending), isHeld);
    await pace.hurry();
  }

  /** Lets the replies come one wave at a time, and notes what a user could do while each is on its way. */
  private async findWaves(inputMs: number): Promise<void> {
    const { seen, pace, user } = this;
    const released = new Set<PendingRequest>();
    const isHeld = (request: PendingRequest): boolean => this.requests.includes(request) && !released.has(request);
    const pending = (): PendingRequest[] => this.requests.filter(({ isPending }) => isPending);
    while (seen.waves.length < MAX_WAVES) {
      if (!(await pace.waitFor(() => pending().length > 0 && pending().every(isHeld), isHeld))) return;
      const isDelayed = seen.waves.length === 0 && this.sim.now - inputMs > HASTE_MS;
      await this.waitInFlight(pending(), isHeld);
      const { requests } = this;
      seen.waves.push({
        requests: pending().map((request) => requests.indexOf(request)),
        controls: seeControls(user.latest, this.options.values),
        address: currentAddress(),
        canGoBack: user.canGoBack,
        isDelayed,
      });
      for (const request of pending()) released.add(request);
    }
  }

  private async hurry({ slow, second, isReordered }: Haste): Promise<boolean> {
    const { seen, pace, user } = this;
    let held: PendingRequest[] = [];
    const slowRequests = (): PendingRequest[] => {
      if (held.length < slow.length) held = this.requests.filter((_, index) => slow.includes(index));
      return held;
    };
    const isHeld = (request: PendingRequest): boolean => slowRequests().includes(request);
    await pace.waitFor(() => slowRequests().length === slow.length, isHeld);
    await this.waitInFlight(slowRequests(), isHeld);
    // The second input's own requests must not be taken for slow ones that never came.
    const waiting = slowRequests().filter(({ isPending }) => isPending);
    if (slow.length > 0 && waiting.length === 0) return false;
    seen.slowIds = waiting.map(({ id }) => id);
    seen.callsBeforeSecond = this.requests.length;
    const before = readLines();
    if (second && !(await user.make(second))) return false;
    if (isReordered) await pace.rest(HOLD_MS, (request) => waiting.includes(request));
    seen.aroundSecond = [before, readLines()];
    return true;
  }
}
