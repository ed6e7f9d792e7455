import type { CallRecord, Trace } from '../../trace/types';
import { type AppSteps, appSteps } from './app-steps';
import { type DeviceSteps, deviceSteps } from './device-steps';
import { type DisplaySteps, displaySteps } from './display-steps';
import { type HarSteps, harSteps } from './har';
import { type InputSteps, inputSteps } from './input-steps';
import { type MediaSteps, mediaSteps } from './media-steps';
import { type NetworkSteps, networkSteps, serversOf } from './network-steps';
import { type PageSteps, pageSteps } from './page-steps';
import { type Readings, readings } from './readings';
import { type RequestSteps, requestSteps } from './request-steps';
import type { StepContext } from './step-context';
import { type TabSteps, tabSteps } from './tab-steps';
import { type TimeSteps, timeSteps } from './time-steps';

/** What a scenario is handed. */
export interface Sim
  extends PageSteps,
    AppSteps,
    InputSteps,
    DeviceSteps,
    TabSteps,
    DisplaySteps,
    MediaSteps,
    TimeSteps,
    RequestSteps,
    NetworkSteps,
    HarSteps,
    Readings {
  /** Virtual milliseconds since the run began. */
  readonly now: number;
  readonly logs: string[];
  /** What was passed to `console.error`. */
  readonly warnings: string[];
  /** Uncaught errors and unhandled rejections. */
  readonly errors: Error[];
  /** Each request so far, oldest first, with what it sent and, once that has come, its reply. */
  readonly calls: readonly CallRecord[];
  readonly trace: Trace;
}

export type Scenario = (sim: Sim) => unknown;

/** A key that every copy of this module agrees on, as `jest.resetModules()` may leave two. */
const CONTEXT = Symbol.for('react-interleave.stage');

/** For the entry points that take a `sim`, such as `mount(sim, element)`. */
export function contextOf(sim: Sim): StepContext | undefined {
  return (sim as { [CONTEXT]?: StepContext } | undefined)?.[CONTEXT];
}

export function createSim(context: StepContext): Sim {
  const { consoleLog, recorder, requests, world } = context.run;
  const network = networkSteps(context);
  const sim: Sim = {
    ...pageSteps(context),
    ...inputSteps(context),
    ...deviceSteps(context),
    ...tabSteps(context),
    ...displaySteps(context),
    ...mediaSteps(context),
    ...timeSteps(context),
    ...requestSteps(context),
    ...network,
    ...harSteps(context, serversOf(network).http),
    ...appSteps(context, serversOf(network)),
    ...readings(context),
    get now() {
      return world.clock.nowMs;
    },
    logs: consoleLog.logs,
    warnings: consoleLog.warnings,
    errors: consoleLog.errors,
    calls: requests.calls,
    trace: recorder.trace,
  };
  return Object.defineProperty(sim, CONTEXT, { value: context });
}
