import { inputSteps } from './input-steps';
import { pageSteps } from './page-steps';
import { readings } from './readings';
import { requestSteps } from './request-steps';
import type { Stage } from './stage';
import { timeSteps } from './time-steps';
import type { Sim } from './types';

export function createSim(stage: Stage): Sim {
  const { journal, recorder, world } = stage.run;
  return {
    ...pageSteps(stage),
    ...inputSteps(stage),
    ...timeSteps(stage),
    ...requestSteps(stage),
    ...readings(stage),
    get now() {
      return world.clock.nowMs;
    },
    logs: journal.logs,
    warnings: journal.warnings,
    errors: journal.errors,
    trace: recorder.trace,
  };
}
