import type { Host } from '../../browser/host';
import { printable } from '../../report/printable';

const QUIET_SECONDS = 5;

/** Returns a test for whether `maxSeconds` have passed since this call. */
export function deadlineOf(maxSeconds: number): () => boolean {
  const start = process.uptime();
  return () => process.uptime() - start >= maxSeconds;
}

/** Returns a function to call after each run. It prints a line every few seconds, so a short search prints nothing. */
export function progressOf(host: Host, maxRuns: number, unit = 'schedules'): (runs: number, found?: string) => void {
  // The one clock that neither a run nor a runner's fake timers replace.
  const start = process.uptime();
  let printed = start;
  return (runs, found = 'no failure') => {
    const now = process.uptime();
    if (now - printed < QUIET_SECONDS) return;
    printed = now;
    const name = printable(host.test?.name ?? 'explore');
    host.progress(`${name}: ${runs} of at most ${maxRuns} ${unit} in ${Math.round(now - start)} s, ${found}`);
  };
}
