// What the environment adds to a Jest file, beside jest-environment-jsdom. `node bench/environment.mjs` prints it.
import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const require = createRequire(import.meta.url);
const ENVIRONMENTS = { peer: 'jest-environment-jsdom', own: 'react-interleave/jest' };
const FILES = 11;

/** Notes the process's CPU time at the end of each test file. Wall time would measure the machine's other work too. */
const REPORTER = `module.exports = class {
  times = [];
  onTestFileResult() {
    const { user, system } = process.cpuUsage();
    this.times.push((user + system) / 1000);
  }
  onRunComplete() {
    require('node:fs').writeFileSync(__dirname + '/times.json', JSON.stringify(this.times));
  }
};`;

const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

async function measure(rootDir, environment) {
  const config = {
    rootDir,
    testEnvironment: require.resolve(environment),
    transform: {},
    reporters: ['<rootDir>/reporter.js'],
  };
  const args = [require.resolve('jest/bin/jest'), '--runInBand', '--config', JSON.stringify(config)];
  await promisify(execFile)(process.execPath, args);
  const times = JSON.parse(readFileSync(join(rootDir, 'times.json'), 'utf8'));
  return { first: times[0], later: (times.at(-1) - times[0]) / (FILES - 1) };
}

/**
 * Milliseconds of CPU time, as medians of `rounds` Jests of each kind, for files with one empty test.
 * `first` is the first file of a process, with Jest's start and the loading of the environment; `later` is each other.
 */
export async function measureEnvironment(rounds = 5) {
  const rootDir = mkdtempSync(join(tmpdir(), 'interleave-bench-'));
  try {
    writeFileSync(join(rootDir, 'reporter.js'), REPORTER);
    for (let file = 0; file < FILES; file++)
      writeFileSync(join(rootDir, `${file}.test.js`), "test('empty', () => {});");
    const samples = { peer: [], own: [] };
    for (let round = 0; round < rounds; round++) {
      for (const [kind, name] of Object.entries(ENVIRONMENTS)) samples[kind].push(await measure(rootDir, name));
    }
    const compare = (file) => {
      const [peerMs, ownMs] = [samples.peer, samples.own].map((all) => Math.round(median(all.map((one) => one[file]))));
      return { peerMs, ownMs, addedMs: ownMs - peerMs, ratio: Number((ownMs / peerMs).toFixed(2)) };
    };
    return { first: compare('first'), later: compare('later') };
  } finally {
    rmSync(rootDir, { recursive: true, force: true });
  }
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.table(await measureEnvironment());
