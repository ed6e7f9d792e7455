const CLEAR_LINE = '\r\u001b[K';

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
