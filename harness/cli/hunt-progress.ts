import { plural } from '../report/test-lists';
import type { HuntProgress } from '../suite/hunt/hunt';
import { type ProgressStream, startSparseProgress } from './progress';

function duration(seconds: number): string {
  return seconds < 90 ? `${Math.ceil(seconds)} s` : `${Math.round(seconds / 60)} min`;
}

function describe({ stage, done, total = 0, findings = 0, secondsLeft = 0 }: HuntProgress): string {
  if (stage === 'plain') return `Running the tests as they are${done > 0 ? `: ${plural(done, 'file')} done` : ''}`;
  if (stage === 'retry') return 'Running the files with failing tests once more';
  const doing = stage === 'search' ? 'Searching' : 'Searching in new processes';
  return `${doing}: ${done} of ${plural(total, 'test')}, ${plural(findings, 'finding')}, about ${duration(secondsLeft)} left`;
}

export function showHuntProgress(stream: ProgressStream): { show(progress: HuntProgress): void; end(): void } {
  const line = startSparseProgress(stream, process.env);
  return { show: (progress) => line.show(progress.stage, describe(progress)), end: line.end };
}
