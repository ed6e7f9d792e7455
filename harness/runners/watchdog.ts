// No runner can stop code that never awaits. This module's own thread reports such code, and kills the process.
import { setInterval } from 'node:timers';
import { parentPort, Worker, workerData } from 'node:worker_threads';
import { CHANNEL_DIRECTORY } from './channel';
import { FileLog } from './file-log';
import type { TestFile } from './runner';

const BEAT_MS = 500;
const LEAST_IN_TEST_MS = 5000;
/** Outside a test there may be no time limit to go by, and loading modules blocks a process for long. */
const LEAST_IN_FILE_MS = Number(process.env.INTERLEAVE_HANG_SECONDS) * 1000 || 20_000;
const MOST_MS = Math.max(600_000, LEAST_IN_FILE_MS);
/** A slow test may block for this many times its time limit, since its runner would not notice that either. */
const OVERRUN = 3;
/** Code that awaits for ever with no time limit, or outside its runner's sight, gets this many times as long. */
const AWAITING = 20;
/** A process that compiles and loads modules changes its use of memory by at least this much. An endless loop does not. */
const LOADING_GROWTH = 0.05;

interface Watch {
  limitMs: number;
  /** Absent until the runner has told which file it loads. */
  file?: TestFile;
  /** The test that is running, if the plugin follows tests. */
  key?: string;
  /** Whether the process may be idle for any time, as a worker is between files. */
  mayIdle: boolean;
}

let thread: Worker | undefined;
let fileWatch: Watch = { limitMs: LEAST_IN_FILE_MS, mayIdle: true };

function startThread(): Worker {
  const beats = new Int32Array(new SharedArrayBuffer(4));
  setInterval(() => Atomics.add(beats, 0, 1), BEAT_MS).unref();
  const env = { INTERLEAVE_CHANNEL: CHANNEL_DIRECTORY, INTERLEAVE_HANG_SECONDS: String(LEAST_IN_FILE_MS / 1000) };
  const worker = new Worker(__filename, { workerData: { beats }, execArgv: [], env });
  worker.unref();
  return worker;
}

function post(watch: Watch): void {
  thread ??= startThread();
  thread.postMessage(watch);
}

/** To both runners, a time limit of 0 means that there is none. */
const limitFor = (timeoutMs: number, leastMs: number): number =>
  Math.min(Math.max(leastMs, timeoutMs * OVERRUN || MOST_MS), MOST_MS);

/** From now on, a process that stays blocked is killed, and that is put down to `file`. */
export function watchFile(file: TestFile | undefined, mayIdle = true): void {
  fileWatch = { limitMs: LEAST_IN_FILE_MS, file: file && { project: file.project, path: file.path }, mayIdle };
  post(fileWatch);
}

/** Call it once the file has loaded, with the time limits of its tests and hooks. The longest of them counts. */
export function allowTimeouts(timeoutsMs: number[]): void {
  const limitMs = timeoutsMs.reduce((least, timeoutMs) => limitFor(timeoutMs, least), LEAST_IN_FILE_MS);
  fileWatch = { ...fileWatch, limitMs, mayIdle: true };
  post(fileWatch);
}

/** Until the result is called, a process that stays blocked or never goes on is put down to the test `key`. */
export function watchTest(key: string, timeoutMs: number): () => void {
  post({ ...fileWatch, key, limitMs: limitFor(timeoutMs, LEAST_IN_TEST_MS), mayIdle: false });
  return () => post(fileWatch);
}

/** A busy machine may keep a process waiting for long, so a blocked process is measured in CPU time. */
function now(): { busyMs: number; realMs: number; bytes: number } {
  const { user, system } = process.cpuUsage();
  return { busyMs: (user + system) / 1000, realMs: performance.now(), bytes: process.memoryUsage.rss() };
}

function keepWatch(beats: Int32Array): void {
  let watch: Watch | undefined;
  let lastBeat = 0;
  let [watchedSince, blockedSince, unchangedSince] = [now(), now(), now()];
  parentPort?.on('message', (next: Watch) => {
    [watch, watchedSince, blockedSince, unchangedSince] = [next, now(), now(), now()];
  });
  setInterval(() => {
    if (!watch) return;
    const { limitMs, file, key, mayIdle } = watch;
    const [beat, current] = [Atomics.load(beats, 0), now()];
    if (beat !== lastBeat) [lastBeat, blockedSince, unchangedSince] = [beat, current, current];
    if (key === undefined && Math.abs(current.bytes / unchangedSince.bytes - 1) > LOADING_GROWTH)
      unchangedSince = current;
    const isBlocked =
      current.busyMs - unchangedSince.busyMs >= limitMs || current.busyMs - blockedSince.busyMs >= MOST_MS;
    if (!isBlocked && (mayIdle || current.realMs - watchedSince.realMs < limitMs * AWAITING)) return;
    if (file) new FileLog(file).send({ event: isBlocked ? 'blocked' : 'idle', key });
    process.kill(process.pid, 'SIGKILL');
  }, BEAT_MS);
}

if (require.main === module) keepWatch(workerData.beats);
