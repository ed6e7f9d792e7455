const CLEAR_LINE = '\r\u001b[K';
/** How often a log, which cannot be rewritten, gets a line. */
const LOG_EVERY_MS = 15_000;

export interface ProgressStream {
  isTTY?: boolean;
  columns?: number;
  write(text: string): unknown;
}

export interface Progress {
  show(text: string): void;
  end(): void;
}

/** One line that is rewritten on a terminal; elsewhere, a line for each update. */
export function startProgress(stream: ProgressStream, env: NodeJS.ProcessEnv): Progress {
  if (!stream.isTTY || env.TERM === 'dumb') return { show: (text) => stream.write(`${text}\n`), end: () => {} };
  return {
    // A line that wraps could not be rewritten.
    show: (text) => stream.write(CLEAR_LINE + text.slice(0, (stream.columns || 80) - 1)),
    end: () => stream.write(CLEAR_LINE),
  };
}

/** As `startProgress`, for updates that come often. A log gets a line for each new stage, and otherwise only now and then. */
export function startSparseProgress(
  stream: ProgressStream,
  env: NodeJS.ProcessEnv,
): { show(stage: string, text: string): void; end(): void } {
  const line = startProgress(stream, env);
  const isRewritten = stream.isTTY && env.TERM !== 'dumb';
  let last: { stage: string; atMs: number } | undefined;
  return {
    show(stage, text) {
      const atMs = performance.now();
      if (!isRewritten && last?.stage === stage && atMs - last.atMs < LOG_EVERY_MS) return;
      last = { stage, atMs };
      line.show(text);
    },
    end: line.end,
  };
}
