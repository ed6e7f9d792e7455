// No runner can stop a test that never awaits. A thread of this module's marks such a test, and ends the process.
import { appendFileSync } from 'node:fs';
import { setInterval } from 'node:timers';
import { parentPort, Worker, workerData } from 'node:worker_threads';

const BEAT_MS = 500;
const LEAST_MS = 5000;
const MOST_MS = 600_000;
/** A test that is merely slow may overrun its limit, which its runner does not notice while it blocks. */
const OVERRUN = 3;

/** A test that awaits for ever with no time limit, or outside its runner's sight, gets this many times as long. */
const AWAITING = 20;

interface Watch {
  limitMs: number;
  path: string;
  line: string;
}

let thread: Worker | undefined;

function start(): Worker {
  const beats = new Int32Array(new SharedArrayBuffer(4));
  setInterval(() => Atomics.add(beats, 0, 1), BEAT_MS).unref();
  const worker = new Worker(__filename, { workerData: { beats }, execArgv: [] });
  worker.unref();
  return worker;
}

/** Until the result is called, a process that stays blocked, or never goes on, adds `line` to the file at `path`, and dies. */
export function guard(timeoutMs: number, path: string, line: string): () => void {
  thread ??= start();
  const limitMs = Math.min(Math.max(LEAST_MS, timeoutMs * OVERRUN || MOST_MS), MOST_MS);
  thread.postMessage({ limitMs, path, line } satisfies Watch);
  return () => thread?.postMessage(undefined);
}

/** A busy machine may keep a process waiting for long, so what blocks it is measured in the processor's time. */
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
    appendFileSync(watch.path, watch.line);
    process.kill(process.pid, 'SIGKILL');
  }, BEAT_MS);
}

if (require.main === module) keepWatch(workerData.beats);
