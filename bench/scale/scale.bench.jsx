import { spawn } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { useEffect, useState } from 'react';
import { check, simulate } from 'react-interleave';
import { scenarioOf } from '../../spec/scenario/explore/races/script';
import { report, timed } from '../measure';
import * as peer from '../players/fast-check';
import { list, typeahead } from '../speed/workloads';

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');

function heapMb() {
  collect();
  return process.memoryUsage().heapUsed / 2 ** 20;
}

function clicks(count) {
  const { app, inputs } = list(5);
  return { app, inputs: Array(count).fill(inputs[0]), verify() {} };
}

function Loader({ count, load }) {
  const [loaded, setLoaded] = useState(0);
  useEffect(() => {
    for (let request = 0; request < count; request++) load().then(() => setLoaded((before) => before + 1));
  }, []);
  return <output>{loaded}</output>;
}

function requests(count) {
  return { app: (service) => <Loader count={count} load={service('load', () => {})} />, inputs: [], verify() {} };
}

/** Each plays a job of a size, and calls `atPeak` when it holds the most. */
const once = (scriptOf) => (size, atPeak) => check(scenarioOf({ ...scriptOf(size), verify: atPeak }), { maxRuns: 1 });
const JOBS = [
  { name: 'clicks in a run', size: 500, play: once(clicks) },
  { name: 'components', size: 1000, play: once(list) },
  { name: 'pending requests', size: 200, play: once(requests) },
  {
    name: 'runs in a search',
    size: 1000,
    play(maxRuns, atPeak) {
      let runs = 0;
      return check(scenarioOf({ ...typeahead('abcdef'), verify: () => ++runs === maxRuns && atPeak() }), { maxRuns });
    },
  },
];

test.each(JOBS)('ten times the $name', async ({ name, size, play }) => {
  const measure = async (count) => {
    // React holds on to parts of its latest tree.
    await play(1, () => {});
    const before = heapMb();
    let mb = 0;
    let pause = 0;
    const { ms, result } = await timed(() =>
      play(count, () => {
        const start = process.uptime();
        mb = heapMb() - before;
        pause = (process.uptime() - start) * 1000;
      }),
    );
    expect(result.ok).toBe(true);
    return { ms: ms - pause, mb };
  };
  await measure(size);
  report({ name, size, small: await measure(size), large: await measure(size * 10) });
});

test("ten times the pending requests, under the peer's scheduler", async () => {
  const measure = (count) => timed(() => peer.play(requests(count), 1));
  await measure(200);
  const [small, large] = [await measure(200), await measure(2000)].map(({ ms, result }) => result.ok && { ms });
  report({ name: 'pending requests, the peer', size: 200, small, large });
});

test('the heap after 10,000 runs', async () => {
  const scenario = scenarioOf(typeahead('ab'));
  const heaps = [];
  for (let run = 1; run <= 10_000; run++) {
    await simulate(scenario);
    if (run === 1000 || run === 10_000) heaps.push(heapMb());
  }
  report({ heaps });
});

test('1,000 reruns while every core is busy', async () => {
  const spin = 'for (const end = Date.now() + 600_000; Date.now() < end; );';
  const spinners = Array.from({ length: availableParallelism() * 2 }, () => spawn(process.execPath, ['-e', spin]));
  try {
    const scenario = scenarioOf(typeahead('abc'));
    const traces = new Set();
    for (let run = 0; run < 1000; run++) traces.add(JSON.stringify(await simulate(scenario)));
    report({ traces: traces.size });
  } finally {
    for (const spinner of spinners) spinner.kill();
  }
});
