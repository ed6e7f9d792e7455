// What the command and one of its processes tell each other.
import type { RoamResult } from '../../report/roam/types';
import type { RoamOptions } from '../../scenario/roam/options';

export const JOB_TOPIC = 'roam job';
export const PROGRESS_TOPIC = 'roam progress';

export interface RoamJob {
  url: string | undefined;
  options: Pick<RoamOptions, 'seed' | 'maxRuns' | 'shard' | 'replay' | 'values' | 'failOn'> & { avoid: string[] };
  /** How long the job may take, from the start of its process. */
  secondsLeftAtStart: number | undefined;
}

/** A line with nothing in it says only that the process is still at work. */
export interface JobProgress {
  /** The result so far, without its findings. */
  result?: Omit<RoamResult, 'findings'>;
  /** All findings so far, if they have changed. */
  findings?: RoamResult['findings'];
  isDone?: boolean;
}
