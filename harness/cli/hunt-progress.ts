import { plural } from '../report/test-lists';
import type { HuntProgress } from '../suite/hunt/hunt';
import { type ProgressStream, startProgress } from './progress';

/** How often a log, which cannot be rewritten, gets a line. */
const LOG_EVERY_MS = 15_000;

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
  const line = startProgress(stream, process.env);
  let last: { stage: string; atMs: number } | undefined;
  return {
    show(progress) {
      const atMs = performance.now();
      const isRewritten = stream.isTTY && process.env.TERM !== 'dumb';
      if (!isRewritten && last?.stage === progress.stage && atMs - last.atMs < LOG_EVERY_MS) return;
      last = { stage: progress.stage, atMs };
      line.show(describe(progress));
    },
    end: line.end,
  };
}
