// No runner can stop a test that never awaits. This module's own thread reports such a test, and kills the process.
import { setInterval } from 'node:timers';
import { parentPort, Worker, workerData } from 'node:worker_threads';
import { CHANNEL_DIRECTORY } from '../../runners/channel';
import { FileLog } from '../../runners/file-log';
import type { TestFile } from '../../runners/runner';

const BEAT_MS = 500;
const LEAST_MS = 5000;
const MOST_MS = 600_000;
/** A slow test may block for this many times its time limit, since its runner would not notice that either. */
const OVERRUN = 3;

/** A test that awaits for ever with no time limit, or outside its runner's sight, gets this many times as long. */
const AWAITING = 20;

interface Watch {
  limitMs: number;
  file: TestFile;
  key: string;
}

let thread: Worker | undefined;

function start(): Worker {
  const beats = new Int32Array(new SharedArrayBuffer(4));
  setInterval(() => Atomics.add(beats, 0, 1), BEAT_MS).unref();
  const worker = new Worker(__filename, {
    workerData: { beats },
    execArgv: [],
    env: { INTERLEAVE_CHANNEL: CHANNEL_DIRECTORY },
  });
  worker.unref();
  return worker;
}

/** Until the result is called, the test `key` is reported as hung if the process stays blocked or never goes on. */
export function guard(timeoutMs: number, { project, path }: TestFile, key: string): () => void {
  thread ??= start();
  const limitMs = Math.min(Math.max(LEAST_MS, timeoutMs * OVERRUN || MOST_MS), MOST_MS);
  thread.postMessage({ limitMs, file: { project, path }, key } satisfies Watch);
  return () => thread?.postMessage(undefined);
}

/** A busy machine may keep a process waiting for long, so a blocked process is measured in CPU time. */
function now(): { busyMs: number; realMs: number } {
  const { user, system } = process.cpuUsage();
  return { busyMs: (user + system) / 1000, realMs: performance.now() };
}

function keepWatch(beats: Int32Array): void {
  let watch: Watch | undefined;
  let lastBeat = 0;
  let [since, blockedSince] = [now(), now()];
  parentPort?.on('message', (next: Watch | undefined) => {
    [watch, since, blockedSince] = [next, now(), now()];
  });
  setInterval(() => {
    const beat = Atomics.load(beats, 0);
    if (beat !== lastBeat) [lastBeat, blockedSince] = [beat, now()];
    const { busyMs, realMs } = now();
    if (!watch || Math.max(busyMs - blockedSince.busyMs, (realMs - since.realMs) / AWAITING) < watch.limitMs) return;
    new FileLog(watch.file).send({ event: 'hung', key: watch.key });
    process.kill(process.pid, 'SIGKILL');
  }, BEAT_MS);
}

if (require.main === module) keepWatch(workerData.beats);
