import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

const pathOf = (path) => fileURLToPath(new URL(path, import.meta.url));
const RUNS = 6000;
/** The peer is slower, and its time grows in step with its runs. */
const PEER_SHARE = 0.1;

function msOf(title, runs, ...flags) {
  const command = [
    pathOf('../../dist/harness/cli/main.js'),
    'test',
    ...flags,
    '--runner=jest',
    '--config',
    pathOf('../jest.config.js'),
  ];
  const options = { env: { ...process.env, BENCH_RUNS: String(runs) }, encoding: 'utf8', maxBuffer: 2 ** 28 };
  console.error(`Measuring ${title} ${flags.join(' ')} …`);
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, [...command, `-t=${title}`, 'long.bench'], options);
  if (status !== 0) throw new Error(stderr);
  return performance.now() - start;
}

export function measureShards() {
  const [oneMs, twoMs] = [msOf('ours', RUNS), msOf('ours', RUNS, '--shards=2')];
  const [startMs, someMs] = [1, RUNS * PEER_SHARE].map((runs) => msOf('peer', runs));
  return { runs: RUNS, oneMs, twoMs, peerMs: startMs + (someMs - startMs) / PEER_SHARE };
}
