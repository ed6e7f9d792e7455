import { join } from 'node:path';
import { Channel } from '../channel';

/** Tells a launcher to run one generated spec in place of the project's tests. */
export interface AppPlan {
  /** The path of that spec. */
  spec: string;
  /** The packages that Vitest has to load anew for each run. Jest loads all of them anew. */
  reloaded: string[];
}

export const APP_PLAN_TOPIC = 'app plan';

/** The folder of this package's compiled code. */
export const HARNESS_DIRECTORY = join(__dirname, '..', '..');

export function readAppPlan(): AppPlan | undefined {
  return new Channel<AppPlan>(APP_PLAN_TOPIC).read()[0];
}
