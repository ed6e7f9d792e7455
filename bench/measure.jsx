import { appendFileSync } from 'node:fs';

/** The CPU time of `action`, in milliseconds, and its result. Other work on the machine disturbs that less than it does a clock. */
export async function timed(action) {
  const [cpu, start] = [process.cpuUsage(), process.uptime()];
  const result = await action();
  const { user, system } = process.cpuUsage(cpu);
  return { ms: (process.uptime() - start) * 1000, cpuMs: (user + system) / 1000, result };
}

export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Hands a row to run.mjs. */
export function report(row) {
  appendFileSync(process.env.BENCH_ROWS, `${JSON.stringify(row)}\n`);
}
