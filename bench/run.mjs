// `npm run bench [part…]` prints the tables of docs/performance.md.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { measureEnvironment } from './environment.mjs';
import { measureShards } from './shards/shards.mjs';
import * as tables from './tables.mjs';

const jest = createRequire(import.meta.url).resolve('jest/bin/jest');
const config = fileURLToPath(new URL('jest.config.js', import.meta.url));

/** Each file has a process of its own, so that no player runs on a jsdom that another has patched or warmed. */
function rowsOf(...files) {
  const folder = mkdtempSync(join(tmpdir(), 'interleave-bench-'));
  const BENCH_ROWS = join(folder, 'rows.jsonl');
  try {
    for (const file of files) {
      console.error(`Measuring ${file} …`);
      const options = { env: { ...process.env, BENCH_ROWS }, encoding: 'utf8', maxBuffer: 2 ** 28 };
      const { status, stderr } = spawnSync(
        process.execPath,
        [jest, '--config', config, '--runInBand', `${file}.bench`],
        options,
      );
      if (status !== 0) throw new Error(stderr);
    }
    return readFileSync(BENCH_ROWS, 'utf8')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const PARTS = {
  // The players take turns, as a machine's speed drifts.
  speed: () => tables.speed(rowsOf('same-events', ...Array(3).fill(['interleave', 'floor', 'peer']).flat())),
  search: () => tables.search(rowsOf('search')),
  busy: () => tables.busy(rowsOf('busy')),
  diagnosis: () => tables.diagnosis(rowsOf('diagnosis')),
  shards: () => tables.shards(measureShards()),
  scale: () => tables.scale(rowsOf('scale')),
  environment: async () => tables.environment(await measureEnvironment()),
};

const wanted = process.argv.slice(2);
const unknown = wanted.find((name) => !Object.hasOwn(PARTS, name));
if (unknown) {
  console.error(`There is no part "${unknown}". The parts are ${Object.keys(PARTS).join(', ')}.`);
  process.exit(2);
}
console.log(`Node ${process.versions.node}, ${availableParallelism()} cores of ${cpus()[0]?.model}`);
for (const name of wanted.length > 0 ? wanted : Object.keys(PARTS)) console.log(`\n${await PARTS[name]()}`);
