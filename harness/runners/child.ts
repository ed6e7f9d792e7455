import { type ChildProcess, type SpawnOptions, spawn } from 'node:child_process';
import { subscribe } from 'node:diagnostics_channel';
import { constants } from 'node:os';
import { setImmediate } from 'node:timers/promises';

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** How long a child that is stuck in a loop gets to act on a signal. */
const GRACE_MS = 2000;

/** Thrown once the children have ended, so that callers clean up and start nothing more. */
export class Interrupted extends Error {
  override name = 'Interrupted';
  readonly exitCode: number;

  constructor(signal: NodeJS.Signals) {
    super(`Stopped by ${signal}.`);
    this.exitCode = 128 + constants.signals[signal];
  }
}

export interface ChildEnding {
  /** Null if the child was killed. */
  exitCode: number | null;
  /** What it wrote to those of its streams that are pipes. */
  output: string;
}

const children = new Set<ChildProcess>();
let interruption: Interrupted | undefined;

function stop(child: ChildProcess, signal: NodeJS.Signals): void {
  child.kill(signal);
  setTimeout(() => child.kill('SIGKILL'), GRACE_MS).unref();
}

function stopChildren(signal: NodeJS.Signals): void {
  interruption = new Interrupted(signal);
  for (const child of children) stop(child, signal);
}

/**
 * Keeps a signal from ending the process while `work` goes on, so that it can clean up between its children too.
 * The signal is thrown as `Interrupted` when the next child would start, or when `work` is done.
 */
export async function holdingSignals<T>(work: () => Promise<T>): Promise<T> {
  const hold = (signal: NodeJS.Signals): void => {
    interruption ??= new Interrupted(signal);
  };
  for (const signal of STOP_SIGNALS) process.on(signal, hold);
  try {
    const result = await work();
    // A signal that came during synchronous work is delivered only when the loop next polls.
    await setImmediate();
    await setImmediate();
    if (interruption) throw interruption;
    return result;
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, hold);
  }
}

/**
 * Runs Node with `args` to its end, passing on any signal that asks this process to stop. An `AbortSignal` in the
 * options also stops the child, and its reason is thrown once the child has ended.
 */
export async function runNode(
  args: readonly string[],
  { signal: abort, ...options }: SpawnOptions,
): Promise<ChildEnding> {
  if (interruption) throw interruption;
  abort?.throwIfAborted();
  if (children.size === 0) for (const signal of STOP_SIGNALS) process.on(signal, stopChildren);
  const child = spawn(process.execPath, [...process.execArgv, ...args], options);
  children.add(child);
  const onAbort = (): void => stop(child, 'SIGTERM');
  abort?.addEventListener('abort', onAbort);
  const chunks: Buffer[] = [];
  for (const stream of [child.stdout, child.stderr]) stream?.on('data', (chunk: Buffer) => chunks.push(chunk));
  try {
    const exitCode = await new Promise<number | null>((resolve, reject) => {
      child.on('error', reject).on('close', resolve);
    });
    // Ctrl-C reaches the child too, and the child's end may be reported before our own signal.
    if (child.signalCode === 'SIGINT') interruption ??= new Interrupted('SIGINT');
    if (interruption) throw interruption;
    abort?.throwIfAborted();
    return { exitCode, output: Buffer.concat(chunks).toString() };
  } finally {
    abort?.removeEventListener('abort', onAbort);
    children.delete(child);
    if (children.size === 0) for (const signal of STOP_SIGNALS) process.off(signal, stopChildren);
  }
}

/** Makes a launcher kill its workers on a signal, since a busy worker would outlive it. Until the first worker starts, the default handler applies. */
export function stopWorkersOnSignal(): void {
  const workers: ChildProcess[] = [];
  subscribe('child_process', (message) => {
    if (workers.push((message as { process: ChildProcess }).process) > 1) return;
    for (const signal of STOP_SIGNALS) {
      process.once(signal, () => {
        for (const worker of workers) worker.kill('SIGKILL');
        process.kill(process.pid, signal);
      });
    }
  });
}
