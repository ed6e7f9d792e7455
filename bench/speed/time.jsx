import { median, report, timed } from '../measure';
import { WORKLOADS } from './workloads';

const BATCHES = 3;

/** Defines a test for each workload, which reports the median time of a run after a batch to warm up. */
export function timeWorkloads(player, play, scale = 1) {
  test.each(WORKLOADS)(`${player}: $name`, async (workload) => {
    const batches = [];
    for (let batch = 0; batch <= BATCHES; batch++) {
      const { ms, cpuMs, result } = await timed(() => play(workload, Math.ceil(workload.runs * scale)));
      if (!result.ok) throw result.error;
      if (batch > 0) batches.push({ ms: ms / result.runs, cpuMs: cpuMs / result.runs });
    }
    const [ms, cpuMs] = ['ms', 'cpuMs'].map((key) => median(batches.map((it) => it[key])));
    report({ player, workload: workload.name, ms, cpuMs });
  });
}
